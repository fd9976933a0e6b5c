//! What other programs read of the output, as it was released. That of `design` is with its tests.

use serde_json::{Value, json};

use crate::Desk;

const DIVIDER: &str = "Divider\n.param upper=1k\nV1 in 0 AC 1\nV2 bias 0 2\nR1 in out {upper}\nR2 out bias 1k\nD1 0 out 1N914\n";

/// The last digits of a solved figure depend on the platform's mathematics library.
fn round(figure: &mut Value) {
    *figure = json!((figure.as_f64().unwrap() * 1e3).round() / 1e3);
}

#[test]
fn version_1_of_inspects_json_is_frozen() {
    let desk = Desk::new();
    desk.put("a.cir", DIVIDER);
    let mut got: Value = serde_json::from_str(&desk.run("inspect --json a.cir")[0]).unwrap();
    round(&mut got["gain_db"]);
    got["operating_point"].as_object_mut().unwrap().values_mut().for_each(round);
    let frozen: Value = serde_json::from_str(include_str!("inspect-v1.json")).unwrap();
    for (key, value) in frozen.as_object().unwrap() {
        assert_eq!(&got[key], value, "{key}");
    }
}

#[test]
fn the_columns_of_a_response_keep_their_names_and_order() {
    let columns = "frequency_hz,left_db,left_degrees,right_db,right_degrees,\
        analog_left_db,analog_left_degrees,analog_right_db,analog_right_degrees";
    for (options, more) in [("", ""), ("--sweep cutoff=100:1k", ",sweep_percent")] {
        let [csv, _] = Desk::new().run(&format!("response {options}"));
        assert_eq!(csv.lines().next().unwrap(), format!("{columns}{more}"));
    }
}
