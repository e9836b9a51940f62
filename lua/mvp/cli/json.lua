-- A report as JSON. Vectors become lists and matrices lists of rows; what is not finite becomes null.

local type_of = require("mvp.core").internal.type_of

---@param value any
---@return string
local function encode(value)
  local kind, items = type_of(value), {}
  if kind == "number" then
    local short = ("%.15g"):format(value)
    return value - value ~= 0 and "null" or tonumber(short) == value and short or ("%.17g"):format(value)
  elseif kind == "boolean" then
    return tostring(value)
  elseif kind == "string" then
    return '"' .. value:gsub('[%c"\\]', function(letter)
      return ("\\u%04x"):format(letter:byte())
    end) .. '"'
  elseif kind == "mat3" or kind == "mat4" then
    for i = 1, kind == "mat3" and 3 or 4 do
      items[i] = encode(value:row(i))
    end
  elseif kind == "table" and type(next(value)) == "string" then
    for key, item in pairs(value) do
      items[#items + 1] = encode(key) .. ": " .. encode(item)
    end
    table.sort(items)
    return "{" .. table.concat(items, ", ") .. "}"
  else
    for i, item in ipairs(value) do
      items[i] = encode(item)
    end
  end
  return "[" .. table.concat(items, ", ") .. "]"
end

return encode
