//! Promises 4 and 9 in VST3, where only the host's word tells a bounce from live playback.

use std::time::Duration;

use dashpot::engine::Param;

use crate::cases::{case, models};
use crate::host::{Event, Host, OFFLINE, Setup};
use crate::signals::{both_peak, noise, then};
use crate::vst3::Vst3;

/// It takes far longer to design than to play.
pub const LARGE: &str = "masses=256, cutoff=80";

#[test]
fn a_bounce_is_whole_from_its_first_sample_however_the_host_says_it_is_one() {
    let (input, events) = (noise(2000, 0.1, 1), [(0, Event::Set(Param::Strike, 0.6))]);
    for model in models() {
        let expected = Host::playing(&case(model, LARGE), OFFLINE).render(&input, &events);
        assert!(both_peak(&expected) > 0.0);
        for (in_setup, in_blocks) in [(true, true), (true, false), (false, true)] {
            let mut host =
                Vst3::playing(&case(model, LARGE), Setup { is_offline: in_setup, ..OFFLINE });
            host.says_offline = in_blocks;
            assert!(host.render(&input, &events) == expected, "{model}, {in_setup}, {in_blocks}");
        }
    }
}

#[test]
fn a_bounce_slower_than_real_time_is_the_same_as_a_fast_one() {
    let bounce = |pause: Duration| {
        let mut host = Vst3::playing(&case("Plate", LARGE), OFFLINE);
        let mut output = [vec![], vec![]];
        for part in 0..7 {
            std::thread::sleep(pause);
            let change = [(0, Event::Set(Param::Shape, 0.5))];
            let events = if part == 6 { &change[..] } else { &[] };
            output = then(&output, &host.render(&noise(8192, 0.1, part), events));
        }
        output
    };
    assert!(bounce(Duration::from_millis(200)) == bounce(Duration::ZERO));
}
