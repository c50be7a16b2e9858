// The body of a module that runs one core with a fair random host, under `properties`.
//
// It prints each property as it is first broken, and at the end what has passed. With a sound core
// that shows that the proof's assumption allows real traffic; with a core that is too fast, it
// gives a real trace that breaks the property. +until=N stops once property N is broken.
reg rst = 0, cmd_valid = 0, cmd_rs = 0, cmd_read = 0, cmd_e2 = 0;
reg [7:0] cmd_data = 0;
reg [`W-1:0] db_i = 0;
localparam RADIX = 256;
`include "watched.vh"

reg [31:0] noise = 1;
reg [18:0] ever_broken = 0;
integer goal = -1, commands = 0, characters = 0, reads = 0, i;
initial if ($value$plusargs("until=%d", goal)) begin end
wire [31:0] mixed = noise ^ noise << 13, stirred = mixed ^ mixed >> 17;

always @(posedge clk) begin
    noise <= stirred ^ stirred << 5;
    if (!cmd_valid || cmd_ready) begin
        // The fifth command is Clear and the sixth a Function Set for the other width.
        {cmd_valid, cmd_rs, cmd_read, cmd_data} <=
            commands == 4 ? 11'h401 : commands == 5 ? 11'h438 ^ (`W - 4) << 2 : {noise[31], noise[9:0] | 10'h4};
    end
    // The LCD's answer is noise until `read-delay` has passed, and from then on steady.
    if (!(e && seen.answering)) db_i <= noise[23:16];

    if (cmd_valid && cmd_ready) commands <= commands + 1;
    if (cmd_valid && cmd_ready && cmd_rs && !rw) characters <= characters + 1;
    if (rsp_valid) reads <= reads + 1;
    ever_broken <= ever_broken | broken;
    if ((broken & ~ever_broken) != 0) for (i = 0; i < 19; i = i + 1) if (broken[i] && !ever_broken[i]) $display("broken %0d", i);
    if (!host_is_fair) $display("unfair");
    if (commands == 60 || (goal >= 0 && ever_broken[goal])) begin
        $display("passed %0d characters %0d reads", characters, reads);
        $finish;
    end
end
