"""Elaborates Verilog files with slang, a strict SystemVerilog front end, and fails on any error."""

import shlex
import sys

import pyslang

driver = pyslang.driver.Driver()
driver.addStandardArgs()
ready = driver.parseCommandLine(shlex.join(["slang", *sys.argv[1:]])) and driver.processOptions()
sys.exit(0 if ready and driver.parseAllSources() and driver.runFullCompilation(True) else 1)
