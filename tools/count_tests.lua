-- Prints "N passed, N failed" from meson's testlog.json, counting the cases in each program's TAP
-- output. A program that fails without a failed case, as by a crash or a leak, counts as one.

local passed, failed, skipped = 0, 0, 0
for line in io.lines(arg[1]) do
  local output = "\\n" .. line:match '"stdout": "(.-)", "result"'
  local failed_before = failed
  for verdict, text in output:gsub("\\n", "\n"):gmatch "\n(n?o?t? ?ok) %d+([^\n]*)" do
    if verdict == "not ok" then
      failed = failed + 1
    elseif text:match "# SKIP" then
      skipped = skipped + 1
    else
      passed = passed + 1
    end
  end
  local result = line:match '"result": "(%u+)"'
  if result ~= "OK" and result ~= "SKIP" and failed == failed_before then
    failed = failed + 1
  end
end
print(("%d passed, %d failed%s"):format(passed, failed, skipped > 0 and (", %d skipped"):format(skipped) or ""))
os.exit(failed == 0 and passed > 0)
