//! What the models in rtl/ print, in both languages: each whole screen and no other, and what is wrong with a simulation.

use crate::common::{Folder, side_by_side};
use crate::driver::{Driver, E, RS};
use crate::hdl_bench::{Bench, screens};
use crate::starters::{make, new};

/// The digit that a design shows is 0, then 1, then 2, and changes at these times.
const CHANGES_MS: [u32; 2] = [120, 240];

/// How a core on parallel pins is connected to the bench.
const VERILOG_PINS: &str = ".lcd_e(lcd_e), .lcd_rs(lcd_rs), .lcd_rw(lcd_rw), .lcd_db_o(lcd_db), .lcd_db_i(4'd0)";
const VHDL_PINS: &str = "lcd_e => lcd_e, lcd_rs => lcd_rs, lcd_rw => lcd_rw, lcd_db_o => lcd_db, lcd_db_i => x\"0\"";

/// A core, with inputs that follow `digit`.
struct Design {
    options: &'static str,
    verilog: [&'static str; 2],
    /// Declarations, statements, and connections.
    vhdl: [&'static str; 3],
    /// Its whole screen for a digit.
    shows: fn(u32) -> String,
}

/// Only the first cell and the last change.
const TEXT: Design = Design {
    options: "--core text",
    verilog: ["", ".line1({4'h3, digit, 120'd0}), .line2({124'd3, digit})"],
    vhdl: [
        "signal top, bottom : std_logic_vector(127 downto 0) := (others => '0');",
        "top(127 downto 120) <= x\"3\" & digit; bottom(7 downto 0) <= x\"3\" & digit;",
        "line1 => top, line2 => bottom",
    ],
    shows: |digit| format!("|{digit:<16}||{digit:16}|"),
};
/// At 1 MHz it is quiet for several milliseconds before each number.
const PANEL: Design = Design {
    options: "--panel A:{a:u32}\\n{a*2}!",
    verilog: ["", ".a({28'd0, digit})"],
    vhdl: ["signal a : std_logic_vector(31 downto 0) := (others => '0');", "a(3 downto 0) <= digit;", "a => a"],
    shows: |digit| format!("|A:{digit:10}    ||{:10}!     |", 2 * digit),
};
/// Every cell is written in turn, for ever.
const DISPLAY: Design = Design {
    options: "--core display",
    verilog: [
        "reg [4:0] place = 0; always @(posedge clk) place <= place + 1;",
        ".wr_en(1'b1), .wr_addr({3'd0, place}), .wr_data({4'h3, digit})",
    ],
    vhdl: [
        "signal place : natural := 0; signal address, code : std_logic_vector(7 downto 0);",
        "place <= (place + 1) mod 32 when rising_edge(clk); address <= conv_std_logic_vector(place, 8); code <= x\"3\" & digit;",
        "wr_en => '1', wr_addr => address, wr_data => code",
    ],
    shows: |digit| format!("|{0}||{0}|", digit.to_string().repeat(16)),
};

fn in_verilog(design: &Design, bench: Bench, options: &str) -> String {
    let folder = Folder::new();
    folder.run(&format!("verilog {options} -o core.v")).ok();
    let ([more, inputs], [first, second]) = (design.verilog, CHANGES_MS);
    let (wires, pins) = match bench.is_i2c {
        true => (
            "wire scl_oe, sda_oe; assign scl = scl_oe ? 1'b0 : 1'bz, sda = sda_oe ? 1'b0 : 1'bz;",
            ".i2c_scl_oe(scl_oe), .i2c_sda_oe(sda_oe), .i2c_sda_i(sda), .backlight_off(1'b0)",
        ),
        false => ("", VERILOG_PINS),
    };
    let text = format!(
        "reg [3:0] digit = 0; initial #{first}e6 digit = 1; initial #{second}e6 digit = 2; {wires} {more}
        core #({}) lcd(.clk(clk), .rst(1'b0), {pins}, {inputs});",
        bench.hz
    );
    bench.verilog(&folder, "core.v", &text)
}

fn in_vhdl(design: &Design, bench: Bench, options: &str) -> String {
    let folder = Folder::new();
    folder.run(&format!("vhdl {options} -o core.vhd")).ok();
    let ([signals, more, inputs], [first, second]) = (design.vhdl, CHANGES_MS);
    let (wires, pins) = match bench.is_i2c {
        true => (
            "scl <= '0' when scl_oe = '1' else 'Z'; sda <= '0' when sda_oe = '1' else 'Z'; sda_in <= to_x01(sda);",
            "i2c_scl_oe => scl_oe, i2c_sda_oe => sda_oe, i2c_sda_i => sda_in, backlight_off => '0'",
        ),
        false => ("", VHDL_PINS),
    };
    let text = format!(
        "signal digit : std_logic_vector(3 downto 0) := x\"0\"; {signals}
        begin digit <= x\"1\" after {first} ms, x\"2\" after {second} ms; {wires} {more}
        lcd : entity work.core generic map ({}) port map (clk => clk, rst => '0', {pins}, {inputs});",
        bench.hz
    );
    bench.vhdl(&folder, "core.vhd", &text)
}

#[test]
fn each_whole_screen_of_our_cores_is_printed_and_no_other() {
    let mut cases = Vec::new();
    for is_i2c in [false, true] {
        for design in [&TEXT, &PANEL] {
            cases.extend(
                ["--refresh 1ms", "--refresh 20ms --heal 150ms", ""].map(|pace| (design, is_i2c, 1_000_000, pace)),
            );
            cases.push((design, is_i2c, 2_500_000, "--refresh 7ms"));
        }
        cases.push((&DISPLAY, is_i2c, 1_000_000, ""));
    }
    side_by_side(cases, |(design, is_i2c, hz, pace)| {
        let link = if is_i2c { "--backpack pcf8574" } else { "" };
        let options = format!("--clock any --name core {link} {pace} {}", design.options);
        // The last change is sampled within a period, and painted soon after.
        let milliseconds = CHANGES_MS[1] + if pace.is_empty() { 150 } else { 80 };
        let bench = Bench { hz, is_i2c, ..Bench::lasting(milliseconds) };
        for printed in [in_verilog(design, bench, &options), in_vhdl(design, bench, &options)] {
            let mut shown = screens(&printed);
            // The display may be switched on some time before its first text.
            shown.retain(|screen| !screen.trim_matches([' ', '|']).is_empty());
            // Behind a backpack the display's first text is overtaken by its second, and so is never whole.
            let first = u32::from(is_i2c && design.options == DISPLAY.options);
            assert_eq!(shown, Vec::from_iter((first..3).map(design.shows)), "{options} at {hz} Hz");
            assert!(!printed.contains("LCD: ") && !printed.contains("mid-screen"), "{printed}");
        }
    });
}

#[test]
fn a_project_s_bench_prints_each_count_whole() {
    for (language, refresh) in [("verilog", "20ms"), ("vhdl", "20ms"), ("verilog", "100ms")] {
        let folder = Folder::new();
        let options = format!("new . --board basys3 --language {language} --refresh {refresh} --panel");
        folder.run_with(&options, &["{n:u32}\n{if m:u1}{n/3}{else}{n*2}{end}"]).ok();
        let whole = [(0, 0), (1, 0), (2, 4), (3, 1)].map(|(n, other)| format!("|{n:10}      ||{other:10}      |"));
        // The bench ends soon after the count has reached 3.
        let shown = screens(&make(&folder, "sim").ok().stdout);
        assert!(shown.len() >= 3 && whole.starts_with(&shown), "{language}, {refresh}: {shown:?}");
    }
    let halves = new("--board basys3 --geometry 40x4 --panel A{n:u8}\\n\\nB{n}");
    let shown = screens(&make(&halves, "sim").ok().stdout);
    assert!(shown.len() == 6 && shown.iter().all(|half| half.contains(char::is_numeric)), "{shown:?}");
}

/// What both models print for somebody else's driver on four lines, in a bench that ends `tail_ms` after its last pulse.
fn played(driver: &Driver, tail_ms: u32) -> [String; 2] {
    let bench = Bench::lasting(driver.levels.last().unwrap().0.div_ceil(1000) as u32 + tail_ms);
    let bits =
        |level: u32| format!("{}{}{:04b}", u8::from(level & E != 0), u8::from(level & RS != 0), level >> 4 & 0x0F);
    let steps = driver.levels.iter().map(|&(time, level)| format!("pins <= #{time}e3 6'b{};", bits(level)));
    let verilog = format!(
        "reg [5:0] pins = 0; assign {{lcd_rw, lcd_e, lcd_rs, lcd_db}} = pins; initial begin {} end",
        String::from_iter(steps)
    );
    let steps =
        Vec::from_iter(driver.levels.iter().map(|&(time, level)| format!("\"{}\" after {time} us", bits(level))));
    let vhdl = format!(
        "signal pins : std_logic_vector(5 downto 0) := \"000000\";
        begin lcd_e <= pins(5); lcd_rs <= pins(4); lcd_db <= pins(3 downto 0); pins <= {};",
        steps.join(",\n")
    );
    [bench.verilog(&Folder::new(), "", &verilog), bench.vhdl(&Folder::new(), "", &vhdl)]
}

#[test]
fn another_driver_s_last_screen_is_printed_within_2_ms_however_it_ends() {
    let started = || Driver::started(4);
    let forever = |driver: Driver, step: fn(Driver) -> Driver| (0..200).fold(driver, |driver, _| step(driver));
    for (driver, tail_ms, last) in [
        (started().text("Hi"), 2, "Hi"),
        (started().text("Hi").commands(&[0xC0]), 2, "Hi"),
        (started().text("H").wait(9_000).text("i"), 2, "Hi"),
        (started().commands(&[0x04, 0x81]).text("iH"), 2, "Hi"),
        (
            started()
                .text("A whole screen..")
                .commands(&[0xC0])
                .text([b' '; 16])
                .wait(30_000)
                .commands(&[0x80])
                .text("a"),
            2,
            "a whole screen..",
        ),
        (forever(started().text("Hi"), |driver| driver.commands(&[0x00])), 0, "Hi"),
        (forever(started(), |driver| driver.commands(&[0x80]).text("Hi")), 0, "Hi"),
    ] {
        for printed in played(&driver, tail_ms) {
            assert_eq!(screens(&printed).last(), Some(&format!("|{last:16}||{:16}|", "")), "{printed}");
        }
    }
}

#[test]
fn a_driver_that_never_rests_has_a_whole_screen_printed_at_each_glance() {
    let pass = |driver: Driver, count: u32| driver.commands(&[0x80]).text(format!("{count:03} and {count:03}"));
    for printed in played(&(0..100).fold(Driver::started(4), pass), 0) {
        let shown = screens(&printed);
        assert!((5..9).contains(&shown.len()) && shown.iter().all(|screen| screen[1..4] == screen[9..12]), "{printed}");
    }
}

#[test]
fn a_driver_that_stops_among_its_numbers_is_printed_in_the_end_and_marked() {
    let driver = Driver::started(4).text("N=").commands(&[0x0C, 0x04, 0x83]).text("24");
    for printed in played(&driver, 201) {
        assert!(printed.contains("where the driver stopped in mid-screen:\n|N=42 "), "{printed}");
    }
}

#[test]
fn common_codes_are_named() {
    for printed in played(&Driver::started(4).text(b"0.0\xDFC \x01\x01\xB1"), 2) {
        let named = "|\nCodes shown as ?: df 01 01 b1\n  01 is a custom glyph\n  df is the degree sign\n";
        assert!(printed.contains("|0.0?C ???") && printed.contains(named), "{printed}");
    }
}

#[test]
fn a_core_that_never_starts_and_an_unknown_level_are_each_named_once() {
    let folder = Folder::new();
    folder.take("rtl/verilog/hd44780_text.v");
    folder.take("rtl/vhdl/hd44780_text_vector.vhd");
    let verilog = |rst: &str, line1: &str| {
        let design =
            format!("hd44780_text #(1000000) lcd(.clk(clk), .rst({rst}), .line1({line1}), .line2(0), {VERILOG_PINS});");
        Bench::lasting(100).verilog(&folder, "hd44780_text.v", &design)
    };
    let vhdl = |rst: &str, line1: &str| {
        let design = format!(
            "begin lcd : entity work.hd44780_text_vector generic map (1000000)
            port map (clk => clk, rst => '{rst}', line1 => (others => '{line1}'), line2 => (others => '0'), {VHDL_PINS});"
        );
        Bench::lasting(100).vhdl(&folder, "hd44780_text_vector.vhd", &design)
    };
    let notes = |printed: String| ["no pulse on E in 80 ms", "took an X"].map(|note| printed.matches(note).count());
    assert_eq!([verilog("1'b0", "0"), vhdl("0", "0")].map(notes), [[0, 0]; 2]);
    assert_eq!([verilog("", "0"), vhdl("1", "0")].map(notes), [[1, 0]; 2]);
    assert_eq!([verilog("1'b0", "128'bx"), vhdl("0", "U")].map(notes), [[0, 1]; 2]);
}
