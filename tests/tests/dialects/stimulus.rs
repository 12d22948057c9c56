//! Stimulus files.

use smidge_tests::command::{Outcome, Scratch};

/// Prints the time, pin 2 and channel 1 whenever either changes, and then each byte received.
const WATCHER: &str = "PinMode 2, InputPullup
last = 0
Do
  state = DigitalRead(2) * 2000 - AnalogRead(1)
  If state <> last Then Print $TICK; \":\"; DigitalRead(2); \",\"; AnalogRead(1); \" \";
  last = state
  Do While SerialReady() And $TICK < 90 : SerialWrite SerialRead() : Loop
  SleepMs 10
Loop";

fn run(program: &str, stimulus: impl AsRef<[u8]>) -> Outcome {
    let scratch = Scratch::with("a.bas", program);
    scratch.write("in.stim", stimulus);
    scratch.smidge("run a.bas --stimulus in.stim --for 10s")
}

const TYPED: &str = "# A comment.
15ms   pin 2 low
+20ms  adc 1 512   # After the line above.
95ms   uart never
0.075s uart \"a, \\x42\\\"\\n\"
55ms   pin 2 float
85ms   stop
";
const SEEN: &str = "0:-1,0 20:0,0 40:0,512 60:-1,512 a, B\"\n";

#[test]
fn events_happen_in_order_of_time() {
    assert_eq!(run(WATCHER, TYPED).success(), SEEN);
}

#[test]
fn a_file_from_windows_or_a_spreadsheet_reads_the_same() {
    let units = "\u{feff}"
        .encode_utf16()
        .chain(TYPED.replace('\n', "\r\n").encode_utf16().collect::<Vec<_>>());
    assert_eq!(run(WATCHER, units.flat_map(u16::to_le_bytes).collect::<Vec<_>>()).success(), SEEN);
    let sheet = "\u{feff}Time;Event;Which;Value\r\n\"15 ms\";PIN;2;0\r\n;;;\r\n\
                 35\u{a0}ms;ADC;1;0x200\r\n\
                 55ms;Pin;2;Float\r\n75ms;uart;\"a, B\"\"\\n\";\r\n95ms;uart;9\r\n85ms;stop;;";
    assert_eq!(run(WATCHER, sheet).success(), SEEN);
}

#[test]
fn repeated_edges_each_reach_a_basic_handler() {
    let program = "edges = 0\nSub Count()\n edges = edges + 1\nEnd Sub\n\
                   AttachInt 0, Count, Rising\nSleep 6\nPrint edges; \" \"; $LostEvents\nEnd";
    assert_eq!(run(program, "10ms pin 2 toggle every 2500us 2000 times").success(), "1000 0\n");
    assert_eq!(run(program, "500ms pin 2 toggle every 1s").success(), "3 0\n");
}

#[test]
fn a_mistake_is_shown_in_its_place() {
    let mistakes = [
        ("15 pin 2 low", ":2:1:", "a time with its unit"),
        ("1,5s pin 2 low", ":2:1:", "a time with its unit"),
        ("1s pin 70 low", ":2:8:", "a pin from 0 to 69"),
        ("1s pin 2", ":2:8:", "high, low, toggle or float after this"),
        ("1s adc 0 1024", ":2:10:", "a reading from 0 to 1023"),
        ("1s pni 2 low", ":2:4:", "pin, adc, uart"),
        ("1s $tick 5", ":2:4:", "the board's own registers"),
        ("1s uart \"open", ":2:9:", "not closed"),
        ("1s uart two words", ":2:9:", "double quotes"),
        ("1s uart “curly”", ":2:9:", "typographic double quote"),
        ("1s uart \"\\q\"", ":2:9:", "the escapes are"),
        ("1s i2c 0x48 0 1", ":2:8:", "--i2c"),
        ("1s stop now", ":2:9:", "the end of the line"),
        ("1s pin 2 low every 0s", ":2:20:", "at least 1us"),
    ];
    for (line, place, message) in mistakes {
        let outcome = run("Print 1", format!("0 pin 2 high\n{line}\n"));
        assert_eq!(outcome.failure(1, &[&format!("in.stim{place}"), message]).stdout, "", "{line}");
    }
}

#[test]
fn a_file_without_events_gets_a_warning() {
    run("Print 1", "# Nothing yet.\n").failure(0, &["in.stim has no events"]);
}

#[test]
fn a_run_with_a_time_limit_polls_in_vain_once_the_input_has_ended() {
    let source = "SleepMs 5 : Print SerialRead(); SerialReady(); SerialRead()";
    let scratch = smidge_tests::command::Scratch::with("a.bas", source);
    scratch.write("a.stim", "1ms uart \"A\"");
    let printed = |flags| scratch.smidge(&format!("run a.bas -b uno --stimulus a.stim {flags}"));
    assert_eq!(printed("--for 1s").success(), "650-1\n");
    assert_eq!(printed("").success(), "65-1-1\n");
}
