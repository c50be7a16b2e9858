// What every core promises, stated on its pins and on the commands that its bus master is given.
//
// Each `broken_` wire is high in a clock in which that promise is broken. `proof.v` proves that
// none ever is; `witness.vh` shows that each can be. Limits come in as the profile's nanoseconds.
// A name ending in `_was` is the value before this clock's edge of E, if it has one.
module properties #(
    parameter [63:0] CLOCK_HZ = 0,
    parameter W = 4,
    parameter POLLED = 0,
    // Two chips, as on a 40x4. The master sets DL in a host's Function Set to suit the wiring.
    parameter DUAL = 0, GUARDED = 1,
    // The bytes of a start-up and of a repair, first byte lowest; how many there are; and how many are single pulses.
    parameter [127:0] START_UP = 0, REPAIR = 0,
    parameter START_UP_BYTES = 0, REPAIR_BYTES = 0, START_UP_WAKES = 0, REPAIR_WAKES = 0,
    parameter RADIX = 256,
    parameter [63:0] E_CYCLE_NS = 0, E_HIGH_NS = 0, ADDRESS_SETUP_NS = 0, ADDRESS_HOLD_NS = 0,
    parameter [63:0] DATA_SETUP_NS = 0, DATA_HOLD_NS = 0, READ_DELAY_NS = 0,
    parameter [63:0] EXEC_NS = 0, CLEAR_NS = 0, POWER_ON_NS = 0, POLL_DELAY_NS = 0, POLL_SETTLE_NS = 0
) (
    input clk, rst, repair,
    input cmd_valid, cmd_ready, cmd_rs, cmd_read, cmd_e2,
    input [7:0] cmd_data,
    input rsp_valid,
    input [7:0] rsp_data,
    input [1:0] enables,
    input rs, rw, db_oe,
    input [W-1:0] db_o, db_i,
    input init_done,
    // Assumed of a user, and proved of our own cores: a command that is offered stays as it is until it passes, or until a reset.
    output host_is_fair,
    output [18:0] broken
);
    function [31:0] cycles(input [63:0] ns);
        cycles = (ns * CLOCK_HZ + 64'd999_999_999) / 64'd1_000_000_000;
    endfunction
    // The same, in the two digits of an `age`.
    function [27:0] clocks(input [63:0] ns);
        clocks = cycles(ns) / RADIX << 8 | cycles(ns) % RADIX;
    endfunction
    // The two enables are judged as one, which is stricter than judging each.
    wire e = |enables;
    reg repairing_was = 0;
    wire repairing = repairing_was;
    always @(posedge clk) repairing_was <= !rst && (repairing || repair);
    wire [3:0] wake_ups = repairing ? REPAIR_WAKES : START_UP_WAKES, init_bytes = repairing ? REPAIR_BYTES : START_UP_BYTES;

    // The host.
    reg pending_was = 0, passed = 0;
    wire pending = pending_was;
    reg [10:0] offered = 0;
    always @(posedge clk) begin
        pending_was <= cmd_valid && !cmd_ready && !rst;
        passed <= cmd_valid && cmd_ready && !rst;
        offered <= {cmd_e2, cmd_rs, cmd_read, cmd_data};
    end
    assign host_is_fair = !pending || (cmd_valid && offered == {cmd_e2, cmd_rs, cmd_read, cmd_data});

    // Edges on the pins, and how long ago each was.
    wire [W:0] data = db_oe ? {1'b1, db_o} : 0;
    reg past_rst = 1, past_e = 0, past_rs = 0, past_rw = 0;
    reg [1:0] past_enables = 0;
    reg [W:0] past_data = 1 << W;
    always @(posedge clk) past_enables <= enables;
    always @(posedge clk) {past_rst, past_e, past_rs, past_rw, past_data} <= {rst, e, rs, rw, data};
    wire rise = e && !past_e, fall = !e && past_e;
    wire address_moves = {rs, rw} != {past_rs, past_rw}, data_moves = data != past_data;
    wire is_status = rw && !rs, was_status = past_rw && !past_rs;
    wire [27:0] since_rise, since_last_rise, since_address, since_data, since_last_data;
    wire [27:0] since_fall, since_access, since_reset;
    age #(RADIX) rise_age (clk, rise, since_rise, since_last_rise);
    age #(RADIX, 0) address_age (clk, address_moves, since_address, );
    age #(RADIX, 0) data_age (clk, data_moves, since_data, since_last_data);
    age #(RADIX) fall_age (clk, fall, since_fall, );
    age #(RADIX) access_age (clk, fall && !was_status, since_access, );
    age #(RADIX, 0) reset_age (clk, past_rst, since_reset, );

    // Pulses become bytes, as they do in the LCD. A pulse that a reset lands in is not counted.
    reg started_was = 0, half_was = 0;
    reg [3:0] written_was = 0;
    reg [7:0] first_was = 0;
    wire started = started_was || rise;
    wire pulse_ends = fall && started_was;
    wire waking = written_was < wake_ups;
    wire byte_ends = pulse_ends && (W == 8 || waking || half_was);
    wire half = pulse_ends ? !byte_ends : half_was;
    wire [7:0] first = pulse_ends ? {past_enables, past_rs, past_rw, past_data[3:0]} : first_was;
    wire [7:0] value = W == 8 ? past_data[W-1:0] : waking ? {past_data[3:0], 4'h0} : {first_was[3:0], past_data[3:0]};
    wire access_ends = byte_ends && !was_status;
    wire [3:0] written = written_was + (access_ends && written_was < init_bytes);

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
    reg [1:0] owed_to_was = 0;
    wire [1:0] owed_to = access_ends ? past_enables : owed_to_was;
    wire polled = byte_ends ? was_status : polled_was;
    wire owing = access_ends || (owing_was && !(byte_ends && flag_low));
    wire slow = access_ends ? !past_rs && !past_rw && value >= 1 && value <= 3 : slow_was;
    always @(posedge clk) begin
        {started_was, half_was, written_was, owing_was, polled_was} <= rst ? 0 : {started, half, written, owing, polled};
        if (repair) {written_was, polled_was} <= 0;
        {first_was, slow_was, owed_to_was} <= {first, slow, owed_to};
    end

    // The byte that should be on the pins: the datasheet's next, or the host's with DL set to the wiring.
    wire [7:0] next_init_byte = (repairing ? REPAIR : START_UP) >> 8 * written_was;
    wire offered_rs = offered[9], offered_read = POLLED && offered[8];
    wire [7:0] offered_byte = GUARDED && !offered_rs && offered[7:5] == 1 ? {3'd1, W == 8, offered[3:0]} : offered[7:0];
    wire is_init_byte = !past_rs && !past_rw && value == next_init_byte && past_enables == {DUAL != 0, 1'b1};
    wire is_host_byte = {past_rs, past_rw} == {offered_rs, offered_read} && (past_rw || value == offered_byte)
        && past_enables == (DUAL && offered[10] ? 2 : 1);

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
    wire broken_poll_delay = rise && is_status && (!POLLED || written <= wake_ups || !may_poll);
    wire broken_poll_settle = access_begins && polled && !owing && since_fall < clocks(POLL_SETTLE_NS);
    wire broken_first_wake = rise && written == 1 && since_access < clocks(4_100_000);
    wire broken_second_wake = rise && written == 2 && since_access < clocks(100_000);
    // The LCD drives from the rise of E in a read, and lets go within `data-hold` of its fall.
    wire broken_contention = db_oe && (rw || (past_rw && since_fall < clocks(DATA_HOLD_NS)));
    // The second nibble follows at once with the same RS and R/W, and no command passes between the two.
    wire broken_pairs = half && (passed || (e ? {enables, rs, rw} != first[7:4] : since_fall >= clocks(E_CYCLE_NS)));
    // Every byte is the right one, and nothing but a poll goes out unasked.
    wire broken_byte = passed ? !(byte_ends && written_was == init_bytes && is_host_byte)
                              : (access_ends && !(written_was < init_bytes && is_init_byte)) || (init_done && written < init_bytes);
    wire broken_response = !past_rst && rsp_valid != (passed && offered_read);
    // No pulse changes chips, only one chip is read at a time, and a poll asks the chip that may be busy.
    wire has_waited = since_access >= (slow ? clocks(CLEAR_NS) : clocks(EXEC_NS));
    wire broken_enables = e && ((past_e && enables != past_enables) || (rw && &enables)
        || (is_status && owing && !has_waited && enables != owed_to));

    assign broken = {
        broken_enables, broken_response, broken_byte, broken_pairs, broken_contention, broken_second_wake, broken_first_wake,
        broken_poll_settle, broken_poll_delay, broken_power_on, broken_clear, broken_exec, broken_read_delay,
        broken_data_hold, broken_data_setup, broken_address_hold, broken_address_setup, broken_e_high, broken_e_cycle
    };
endmodule
