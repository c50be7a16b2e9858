# Sets up a stack at the top of the RAM, runs main, and stops the CPU.
    .globl _start
_start:
    li sp, 4096
    call main
    ebreak
