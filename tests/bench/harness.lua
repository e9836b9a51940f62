-- Timing, and printing tables.
local now = require("mvp.core").internal.now

local harness = {}

function harness.median(values)
  table.sort(values)
  return (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
end

-- Runs the functions in turn, round after round, so that all meet the same noise. Returns each one's
-- median in seconds. `between` runs untimed before each call.
function harness.race(rounds, contestants, between)
  local times = {}
  for round = 0, rounds do
    for i, run in ipairs(contestants) do
      times[i] = times[i] or {}
      if between then
        between()
      end
      local started = now()
      run()
      times[i][round] = round > 0 and now() - started or nil
    end
  end
  for i in ipairs(contestants) do
    times[i] = harness.median(times[i])
  end
  return table.unpack(times)
end

function harness.quoted(text)
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

-- Runs whole commands in turn. Returns for each its median seconds, its peak MiB, and its output.
function harness.race_commands(rounds, commands)
  local results, contestants, report = {}, {}, os.tmpname()
  for i, command in ipairs(commands) do
    contestants[i] = function()
      local pipe = assert(io.popen(("exec /usr/bin/time -o %s -f %%M %s"):format(report, command)))
      local output = pipe:read "a"
      assert(pipe:close(), command .. " failed")
      local file <close> = assert(io.open(report))
      results[i] = { megabytes = file:read "n" / 1024, output = output }
    end
  end
  for i, seconds in ipairs { harness.race(rounds, contestants) } do
    results[i].seconds = seconds
  end
  os.remove(report)
  return table.unpack(results)
end

-- Starts a Markdown table, and returns a function that prints a row by these formats.
function harness.table(title, headings, formats)
  print(("\n### %s\n\n| %s |\n|%s"):format(title, table.concat(headings, " | "), ("---|"):rep(#headings)))
  return function(...)
    print(("| " .. table.concat(formats, " | ") .. " |"):format(...))
    io.stdout:flush()
  end
end

return harness
