rockspec_format = "3.0"
package = "mvp"
version = "1.0.0-1"

-- `luarocks make` needs no URL. To build from a repository, put its git+ URL here. For a source rock:
--   git archive --prefix=mvp-1.0.0/ -o mvp-1.0.0.tar.gz HEAD && luarocks pack mvp-1.0.0-1.rockspec
source = { url = "mvp-1.0.0.tar.gz" }

description = {
  summary = "3D transformations and software rendering",
  detailed = [[
Vectors, matrices, quaternions and projections in doubles, a fast rasterizer that needs no GPU or
display, scenes and animations, and a tool that explains a matrix. Building needs meson and libpng.
]],
  license = "MIT",
  labels = { "3d", "graphics", "math" },
}

supported_platforms = { "unix" }
dependencies = { "lua >= 5.4, < 5.5" }

build = {
  type = "command",
  build_command = 'meson setup build-rock -Dparts=module "-Dlua_include_dir=$(LUA_INCDIR)" "--prefix=$(PREFIX)"'
    .. " -Dlua_module_dir=lib -Dlua_source_dir=lua && meson compile -C build-rock",
  install_command = "meson install -C build-rock && rm -rf build-rock",
}
