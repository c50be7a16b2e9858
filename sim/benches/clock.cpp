// Clocks the Verilog module `bench` under Verilator until it calls $finish.
#include "Vbench.h"
#include "verilated.h"

int main(int argc, char** argv) {
    constexpr long MOST_CLOCKS = 100'000'000;
    VerilatedContext context;
    context.commandArgs(argc, argv);
    Vbench bench{&context};
    for (long edge = 0; edge < 2 * MOST_CLOCKS && !context.gotFinish(); ++edge) {
        bench.clk = edge % 2;
        bench.eval();
    }
    bench.final();
    return context.gotFinish() ? 0 : 1;
}
