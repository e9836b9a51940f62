-- Starts busted under whichever Lua runs this file. Its own program asks for plain `lua`, which on
-- Debian may be 5.1.
require "busted.runner" { standalone = false }
