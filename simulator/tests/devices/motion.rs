//! The encoder, the stepper and the buzzer.

use smidge_simulator::circuit::{Drive, MICROSECOND, MILLISECOND, SECOND, Time, View};

use crate::Bench;

#[test]
fn an_encoder_leads_with_a_clockwise_and_with_b_back() {
    let mut bench = Bench::new("encoder a 2 b 3 button 4 speed 250");
    bench.event("encoder turn 2");
    bench.event("encoder turn -1");
    bench.wait(SECOND);
    let edges = bench.circuit.take_edges();
    let pins: Vec<_> = edges.iter().map(|edge| edge.pin).collect();
    assert_eq!(pins, [2, 3, 2, 3, 2, 3, 2, 3, 3, 2, 3, 2]);
    assert_eq!(
        (edges[11].time - edges[0].time, bench.view()),
        (11 * MILLISECOND, View::Level(1.0, "clicks"))
    );

    let mut bench = Bench::new("encoder a 2 b 3 button 4 bounce 400");
    bench.event("encoder press");
    assert_eq!((bench.widths(SECOND), bench.circuit.level(4)), (vec![200, 200], Some(false)));
}

fn step(bench: &mut Bench, patterns: &[u8], pause: Time) {
    for pattern in patterns {
        (0..4).for_each(|coil| bench.set(8 + coil, pattern >> coil & 1 == 1, 20 * MICROSECOND));
        bench.wait(pause);
    }
}

#[test]
fn a_stepper_follows_whole_and_half_steps_up_to_its_speed() {
    let mut bench = Bench::new("stepper in1 8 in2 9 in3 10 in4 11");
    step(&mut bench, &[3, 6, 12, 9].repeat(3), 2 * MILLISECOND);
    assert_eq!(bench.view(), View::Level(11.0, "steps"));
    step(&mut bench, &[8, 12, 4, 0], MILLISECOND);
    assert_eq!(bench.view(), View::Level(9.5, "steps"));
    bench.has_complained(&[]);
    step(&mut bench, &[1, 2, 4, 8, 1], 900 * MICROSECOND);
    bench.has_complained(&[
        "the field turned right round, so the rotor could go either way",
        "it was stepped faster than 600 steps a second",
    ]);
}

#[test]
fn a_buzzer_sounds_the_same_from_edges_as_from_a_timer() {
    let (mut by_edges, mut by_timer) = (Bench::new("buzzer pin 8"), Bench::new("buzzer pin 8"));
    (0..1000).for_each(|half| by_edges.set(8, half % 2 == 0, MILLISECOND));
    by_timer.drive(8, Drive::Wave { period: 2 * MILLISECOND, high: MILLISECOND }, SECOND);
    let [first, second] = [by_edges, by_timer].map(|mut bench| {
        assert_eq!(bench.view(), View::Level(500.0, "Hz"));
        bench.set(8, false, SECOND);
        assert_eq!(bench.view(), View::Level(0.0, "Hz"));
        bench.circuit.parts()[0].sound().unwrap().samples(3 * SECOND).collect::<Vec<_>>()
    });
    let rises = first.windows(2).filter(|pair| pair[0] < 4000 && pair[1] >= 4000).count();
    assert_eq!((first.len(), rises, first.last()), (3 * 44_100, 500, Some(&0)));
    assert!(first == second);
}
