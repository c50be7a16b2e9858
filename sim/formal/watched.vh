// The controller `CORE under the eye of `properties`, whose parameters are `LIMITS and RADIX.
wire cmd_ready, rsp_valid, e, rs, rw, db_oe, init_done, fault, host_is_fair, repair = 0;
wire [1:0] enables;
wire [7:0] rsp_data;
wire [`W-1:0] db_o;
wire [18:0] broken;
assign e = |enables;

`CORE core (
    .clk(clk), .rst(rst), .cmd_valid(cmd_valid), .cmd_ready(cmd_ready), .cmd_rs(cmd_rs), .cmd_read(cmd_read),
    .cmd_data(cmd_data), .cmd_e2(cmd_e2), .rsp_valid(rsp_valid), .rsp_data(rsp_data),
    .lcd_e(enables[0]), .lcd_e2(enables[1]), .lcd_rs(rs), .lcd_rw(rw), .lcd_db_o(db_o), .lcd_db_oe(db_oe), .lcd_db_i(db_i),
    .init_done(init_done), .fault(fault)
);
properties #(`LIMITS, .RADIX(RADIX)) seen (.*);
