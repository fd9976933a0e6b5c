//! A response names each setting that moves the sound and is not in its curves.

use crate::Desk;

#[test]
fn whatever_moves_is_named() {
    let desk = Desk::new();
    let [still, _] = desk.run("response");
    let rows = (1..=4).map(|row| {
        let options = format!("mod_{row}_source=lfo --set mod_{row}_amount=50");
        (options, format!("Mod {row} Amount"))
    });
    let own = [
        ("env_amount=1", "Env Amount"),
        ("lfo_amount=1", "LFO Amount"),
        ("auto_level=on", "Auto Level"),
    ];
    for (options, name) in
        own.map(|(options, name)| (options.to_owned(), name.to_owned())).into_iter().chain(rows)
    {
        let warning = format!("warning: a response is linear and still, so it leaves out {name}\n");
        assert_eq!(desk.run(&format!("response --set {options}")), [still.clone(), warning]);
    }
}

#[test]
fn a_row_that_lacks_a_source_or_an_amount_is_not() {
    for options in ["mod_1_amount=50", "mod_1_source=lfo"] {
        let [_, warnings] = Desk::new().run(&format!("response --set {options}"));
        assert!(!warnings.contains("leaves out"), "{options}: {warnings}");
    }
}
