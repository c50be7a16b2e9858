//! What the page is answered. web/tests has the page itself.

use crate::common::Folder;
use hd44780_hdl::WebFront;
use serde_json::{Value, json};

#[test]
fn the_glass_at_the_page_s_slow_clock_is_the_one_that_sim_draws() {
    let folder = Folder::new();
    for module in
        ["", "--backpack mjkdz", "--chip ws0010 --bus 8 --busy-flag", "--chip ks0073", "--geometry 40x4 --rom a02"]
    {
        let command = format!("sim {module} --panel {{n:i32}}é\\n{{b:u8:bar5}}");
        let request = json!({"words": Vec::from_iter(command.split_whitespace()), "values": {"n": "-77", "b": "99", "gone": "1"}});
        let answer: Value =
            serde_json::from_str(&WebFront::default().answer(&request.to_string(), std::io::empty())).unwrap();
        folder.run(&format!("{command} --clock 1MHz --value n=-77 --value b=99 --png a.png")).ok();
        assert!(
            answer["glass"]["png"] == json!(std::fs::read(folder.path("a.png")).unwrap()),
            "{module}: {} {}",
            answer["error"],
            answer["glass"]["rows"]
        );
    }
}
