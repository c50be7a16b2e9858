// What the controller promises, stated on its ports alone.
//
// Each `broken_` wire is high in a clock in which that promise is broken. `proof.v` proves that
// none ever is; `witness.vh` shows that each can be. Limits come in as the profile's nanoseconds.
// A name ending in `_was` is the value before this clock's edge of E, if it has one.
module properties #(
    parameter [63:0] CLOCK_HZ = 0,
    parameter W = 4,
    parameter POLLED = 0,
    parameter RADIX = 256,
    parameter [63:0] E_CYCLE_NS = 0, E_HIGH_NS = 0, ADDRESS_SETUP_NS = 0, ADDRESS_HOLD_NS = 0,
    parameter [63:0] DATA_SETUP_NS = 0, DATA_HOLD_NS = 0, READ_DELAY_NS = 0,
    parameter [63:0] EXEC_NS = 0, CLEAR_NS = 0, POWER_ON_NS = 0, POLL_DELAY_NS = 0, POLL_SETTLE_NS = 0
) (
    input clk, rst,
    input cmd_valid, cmd_ready, cmd_rs, cmd_read,
    input [7:0] cmd_data,
    input rsp_valid,
    input [7:0] rsp_data,
    input e, rs, rw, db_oe,
    input [W-1:0] db_o, db_i,
    input init_done,
    // The one assumption: a command that is offered stays as it is until it passes, or until a reset.
    output host_is_fair,
    output [17:0] broken
);
    function [31:0] cycles(input [63:0] ns);
        cycles = (ns * CLOCK_HZ + 64'd999_999_999) / 64'd1_000_000_000;
    endfunction
    // The same, in the two digits of an `age`.
    function [25:0] clocks(input [63:0] ns);
        clocks = cycles(ns) / RADIX << 8 | cycles(ns) % RADIX;
    endfunction
    localparam WAKE_UPS = W == 4 ? 4 : 3;
    localparam INIT_BYTES = WAKE_UPS + 5;

    // The host.
    reg pending = 0, passed = 0;
    reg [9:0] offered = 0;
    always @(posedge clk) begin
        pending <= cmd_valid && !cmd_ready && !rst;
        passed <= cmd_valid && cmd_ready && !rst;
        offered <= {cmd_rs, cmd_read, cmd_data};
    end
    assign host_is_fair = !pending || (cmd_valid && offered == {cmd_rs, cmd_read, cmd_data});

    // Edges on the pins, and how long ago each was.
    wire [W:0] data = db_oe ? {1'b1, db_o} : 0;
    reg past_rst = 1, past_e = 0, past_rs = 0, past_rw = 0;
    reg [W:0] past_data = 1 << W;
    always @(posedge clk) {past_rst, past_e, past_rs, past_rw, past_data} <= {rst, e, rs, rw, data};
    wire rise = e && !past_e, fall = !e && past_e;
    wire address_moves = {rs, rw} != {past_rs, past_rw}, data_moves = data != past_data;
    wire is_status = rw && !rs, was_status = past_rw && !past_rs;
    wire [25:0] since_rise, since_last_rise, since_address, since_data, since_last_data;
    wire [25:0] since_fall, since_access, since_reset;
    age #(RADIX) rise_age (clk, rise, since_rise, since_last_rise);
    age #(RADIX, 0) address_age (clk, address_moves, since_address, );
    age #(RADIX, 0) data_age (clk, data_moves, since_data, since_last_data);
    age #(RADIX) fall_age (clk, fall, since_fall, );
    age #(RADIX) access_age (clk, fall && !was_status, since_access, );
    age #(RADIX, 0) reset_age (clk, past_rst, since_reset, );

    // Pulses become bytes, as they do in the LCD. A pulse that a reset lands in is not counted.
    reg started_was = 0, half_was = 0;
    reg [3:0] written_was = 0;
    reg [5:0] first_was = 0;
    wire started = started_was || rise;
    wire pulse_ends = fall && started_was;
    wire waking = written_was < WAKE_UPS;
    wire byte_ends = pulse_ends && (W == 8 || waking || half_was);
    wire half = pulse_ends ? !byte_ends : half_was;
    wire [5:0] first = pulse_ends ? {past_rs, past_rw, past_data[3:0]} : first_was;
    wire [7:0] value = W == 8 ? past_data[W-1:0] : waking ? {past_data[3:0], 4'h0} : {first_was[3:0], past_data[3:0]};
    wire access_ends = byte_ends && !was_status;
    wire [3:0] written = written_was + (access_ends && written_was < INIT_BYTES);

    // What the LCD answers: only levels from `read-delay` after the rise of E until its fall mean anything.
    wire answering = e && rw && since_rise >= clocks(READ_DELAY_NS) - 1;
    wire answer_begins = answering && since_rise == clocks(READ_DELAY_NS) - 1;
    reg [W-1:0] levels = 0, first_levels = 0;
    reg steady = 0, first_steady = 0, flag_low = 0;
    always @(posedge clk) begin
        if (answering) {levels, steady} <= {db_i, answer_begins || (steady && db_i == levels)};
        if (answering && !half) flag_low <= !db_i[W-1] || (flag_low && !answer_begins);
        if (answering && !half) {first_levels, first_steady} <= {db_i, answer_begins || (steady && db_i == levels)};
    end
    wire [7:0] answer = {first_levels, levels};

    // The wait that is owed: after each access, until it has passed or the flag has been low.
    reg owing_was = 0, slow_was = 0, polled_was = 0;
    wire polled = byte_ends ? was_status : polled_was;
    wire owing = access_ends || (owing_was && !(byte_ends && flag_low));
    wire slow = access_ends ? !past_rs && !past_rw && value >= 1 && value <= 3 : slow_was;
    always @(posedge clk) begin
        {started_was, half_was, written_was, owing_was, polled_was} <= rst ? 0 : {started, half, written, owing, polled};
        {first_was, slow_was} <= {first, slow};
    end

    // The byte that should be on the pins: the datasheet's next, or the host's with DL set to the wiring.
    wire [71:0] init_bytes = W == 4 ? 72'h0c_06_01_08_28_20_30_30_30 : 72'h0c_06_01_08_38_30_30_30;
    wire offered_rs = offered[9], offered_read = POLLED && offered[8];
    wire [7:0] offered_byte = !offered_rs && offered[7:5] == 1 ? {3'd1, W == 8, offered[3:0]} : offered[7:0];
    wire is_init_byte = !past_rs && !past_rw && value == init_bytes[8*written_was+:8];
    wire is_host_byte = {past_rs, past_rw} == {offered_rs, offered_read} && (past_rw || value == offered_byte);

    wire access_begins = rise && !half && !is_status;
    wire clear_is_over = since_access >= clocks(CLEAR_NS), may_poll = since_access >= clocks(POLL_DELAY_NS);
    wire broken_e_cycle = rise && since_last_rise < clocks(E_CYCLE_NS);
    wire broken_e_high = fall && since_rise < clocks(E_HIGH_NS);
    wire broken_address_setup = e && since_address < clocks(ADDRESS_SETUP_NS);
    wire broken_address_hold = address_moves && (e || since_fall < clocks(ADDRESS_HOLD_NS));
    wire broken_data_setup = fall && !past_rw && (!past_data[W] || since_last_data < clocks(DATA_SETUP_NS));
    wire broken_data_hold = data_moves && since_fall < clocks(DATA_HOLD_NS);
    wire broken_read_delay = rsp_valid && !past_rst && steady && first_steady && rsp_data != answer;
    wire broken_exec = access_begins && owing && !slow && since_access < clocks(EXEC_NS);
    wire broken_clear = access_begins && owing && slow && !clear_is_over;
    wire broken_power_on = rise && !started_was && since_reset < clocks(POWER_ON_NS);
    wire broken_poll_delay = rise && is_status && (!POLLED || written <= WAKE_UPS || !may_poll);
    wire broken_poll_settle = access_begins && polled && !owing && since_fall < clocks(POLL_SETTLE_NS);
    wire broken_first_wake = rise && written == 1 && since_access < clocks(4_100_000);
    wire broken_second_wake = rise && written == 2 && since_access < clocks(100_000);
    // The LCD drives from the rise of E in a read, and lets go within `data-hold` of its fall.
    wire broken_contention = db_oe && (rw || (past_rw && since_fall < clocks(DATA_HOLD_NS)));
    // The second nibble follows at once with the same RS and R/W, and no command passes between the two.
    wire broken_pairs = half && (passed || (e ? {rs, rw} != first[5:4] : since_fall >= clocks(E_CYCLE_NS)));
    // Every byte is the right one, and nothing but a poll goes out unasked.
    wire broken_byte = passed ? !(byte_ends && written_was == INIT_BYTES && is_host_byte)
                              : (access_ends && !(written_was < INIT_BYTES && is_init_byte)) || (init_done && written < INIT_BYTES);
    wire broken_response = !past_rst && rsp_valid != (passed && offered_read);

    assign broken = {
        broken_response, broken_byte, broken_pairs, broken_contention, broken_second_wake, broken_first_wake,
        broken_poll_settle, broken_poll_delay, broken_power_on, broken_clear, broken_exec, broken_read_delay,
        broken_data_hold, broken_data_setup, broken_address_hold, broken_address_setup, broken_e_high, broken_e_cycle
    };
endmodule
