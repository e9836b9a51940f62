core_dependencies = [cc.find_library('m', required: false), dependency('threads')]

# Kernels are compiled once for each instruction set. They count on integers that wrap.
kernel_sets = {'baseline': ['-DMVP_LANES=4']}
if host_machine.cpu_family() == 'x86_64'
  avx2 = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
  avx512 = ['-mavx512f', '-mavx512vl', '-mavx512dq', '-mavx512bw', '-mprefer-vector-width=512']
  kernel_sets += {
    'avx2': ['-DMVP_LANES=8', avx2],
    'avx512': ['-DMVP_LANES=16', avx2, get_option('emulate_avx512') ? [] : avx512],
  }
endif

kernel_sources = files(
  'math/points_kernels.c', 'render/kernels/geometry.c', 'render/kernels/interpolate.c',
  'render/kernels/lighting.c', 'render/kernels/raster.c', 'render/kernels/resolve.c',
  'render/kernels/shade.c', 'render/kernels/shadowing.c', 'render/kernels/strokes.c',
  'render/kernels/texturing.c', 'render/kernels/tile.c', 'render/kernels/visibility.c',
)
core_libraries = []
foreach set, flags : kernel_sets
  core_libraries += static_library('kernels_' + set, kernel_sources,
    include_directories: includes, c_args: ['-DMVP_KERNEL_SET=' + set, '-fwrapv', flags])
endforeach

core_libraries += static_library('math',
  'math/box.c', 'math/camera.c', 'math/convention.c', 'math/decompose.c', 'math/euler.c',
  'math/inverse.c', 'math/jacobi.c', 'math/mat.c', 'math/memory.c', 'math/points.c', 'math/quat.c',
  'math/ray.c', 'math/simd.c', 'math/status.c', 'math/transform.c', 'math/vec.c', 'math/volume.c',
  include_directories: includes,
)

core_libraries += static_library('render',
  'render/bins.c', 'render/camera.c', 'render/canvas.c', 'render/clip.c', 'render/clusters.c',
  'render/color.c', 'render/diagnose.c', 'render/draft.c', 'render/finish.c', 'render/font.c',
  'render/image.c', 'render/lights.c', 'render/map.c', 'render/material.c', 'render/merge.c',
  'render/mesh.c', 'render/mesh_query.c', 'render/pass.c', 'render/pool.c', 'render/prepare.c',
  'render/record.c', 'render/shadow.c', 'render/shapes.c', 'render/smooth.c', 'render/text.c',
  'render/texture.c',
  include_directories: includes,
)

if parts != 'core'
  jpeg = dependency('libjpeg', required: get_option('jpeg'))
  gif = dependency('cgif', required: get_option('gif'))
  # These two are loaded on first use, so only their headers are needed here.
  assimp = dependency('assimp', version: '>= 5.1', required: get_option('assimp'), include_type: 'system')
  sdl = dependency('sdl2', required: get_option('window'), include_type: 'system')
  core_dependencies += [dependency('libpng'), jpeg, gif, cc.find_library('dl', required: false)]
  if host_machine.system() == 'darwin'
    core_dependencies += cc.find_library('iconv')
  endif

  library_name = host_machine.system() == 'darwin' ? '"lib@0@.@1@.dylib"' : '"lib@0@.so.@1@"'
  io_arguments = ['-DMVP_SDL_LIBRARY=' + library_name.format('SDL2-2.0', 0)]
  foreach name, found : {'JPEG': jpeg, 'GIF': gif, 'ASSIMP': assimp, 'WINDOW': sdl}
    io_arguments += '-DMVP_HAVE_@0@=@1@'.format(name, found.found().to_int())
  endforeach
  if assimp.found()
    io_arguments += '-DMVP_ASSIMP_LIBRARY=' + library_name.format('assimp', assimp.version().split('.')[0])
  endif

  core_libraries += static_library('io',
    'io/animation.c', 'io/assimp.c', 'io/companions.c', 'io/files.c', 'io/gif.c', 'io/input.c',
    'io/isolate.c', 'io/jpeg.c', 'io/library.c', 'io/mtl.c', 'io/names.c', 'io/npy.c',
    'io/obj_read.c', 'io/obj_write.c', 'io/output.c', 'io/palette.c', 'io/ply_header.c',
    'io/ply_read.c', 'io/ply_write.c', 'io/png.c', 'io/polygon.c', 'io/ppm.c', 'io/stl.c',
    'io/text.c', 'io/video.c', 'io/window.c',
    assimp.found() ? ['io/assimp_material.c'] : [],
    include_directories: includes,
    c_args: io_arguments,
    dependencies: [
      core_dependencies,
      dependency('zlib').partial_dependency(compile_args: true),
      assimp.partial_dependency(compile_args: true),
      sdl.partial_dependency(compile_args: true),
    ],
  )
  summary({'JPEG': jpeg.found(), 'GIF': gif.found(), 'glTF, FBX, Collada, 3MF': assimp.found(), 'Window': sdl.found()},
    bool_yn: true, section: 'Features')

  if get_option('lua_include_dir') != ''
    lua_headers = declare_dependency(compile_args: ['-isystem', get_option('lua_include_dir')])
  endif
  if parts == 'all' or get_option('lua_include_dir') == ''
    lua = dependency('lua5.4', 'lua-5.4', 'lua54', 'lua', version: ['>= 5.4', '< 5.5'], include_type: 'system')
    lua_headers = lua.partial_dependency(compile_args: true)
  endif

  bindings = static_library('bindings',
    'bind/animation.c', 'bind/arguments.c', 'bind/camera.c', 'bind/canvas.c', 'bind/drawing.c',
    'bind/errors.c', 'bind/format.c', 'bind/image.c', 'bind/internal.c', 'bind/lists.c',
    'bind/map.c', 'bind/mat.c', 'bind/material.c', 'bind/mesh.c', 'bind/module.c', 'bind/points.c',
    'bind/quat.c', 'bind/ray.c', 'bind/shapes.c', 'bind/transform.c', 'bind/values.c', 'bind/vec.c',
    'bind/volume.c', 'bind/window.c',
    include_directories: includes,
    dependencies: lua_headers,
  )
endif

core = declare_dependency(link_with: core_libraries, dependencies: core_dependencies, include_directories: includes)
