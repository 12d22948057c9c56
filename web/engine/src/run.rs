//! A simulation that goes on a frame at a time.

use std::mem::take;
use std::rc::Rc;

use anyhow::{Result, anyhow};
use serde_json::{Value, json};
use smidge_language::Built;
use smidge_simulator::circuit::{Part, Shared, View};
use smidge_simulator::inspect::Inspection;
use smidge_simulator::{Console, Ending, Input, Setup, Simulator, Source, stimulus};

use crate::probe::{Probe, Record};
use crate::project::{Project, fault};

/// The most steps in a frame. Each is at most a millisecond of the board's time.
const MOST_STEPS: usize = 250;

/// The most bytes of arena that a program on `desktop` gets here.
const LARGEST_ARENA: usize = 256 << 20;

pub struct Run {
    built: Built,
    simulator: Simulator,
    probe: Probe,
}

impl Run {
    /// Builds `project`, and starts it `now` milliseconds after 1970 began.
    pub fn start(project: &Project, now: u64) -> Result<Self> {
        let mut built = project.build(project.board()?)?;
        built.board.arena = built.board.arena.min(LARGEST_ARENA);
        let (circuit, script) = project.surroundings(&built.board)?;
        let has_devices = !circuit.parts().is_empty();
        let record = Rc::new(Record { script, began: now, ..Record::default() }.into());
        let probe = Probe { record, circuit: Shared::new(circuit.into()) };
        let setup = Setup {
            console: Console::new(probe.clone(), Source::Ended),
            platform: Some(Box::new(probe.clone())),
            attachments: vec![Box::new(probe.clone())],
            circuit: has_devices.then(|| probe.circuit.clone()),
            ..Setup::default()
        };
        Ok(Self { simulator: Simulator::new(&built.program, &built.board, setup)?, built, probe })
    }

    /// Plays `events`, which are written as in a stimulus file, sends `typed` to the UART, and
    /// runs towards the virtual time `until`. Gives all that there is to see.
    pub fn advance(&mut self, until: u64, events: &[String], typed: &str) -> Result<Value> {
        for event in events {
            if let Err(error) = self.play(event) {
                self.simulator.console().note(&format!("error: {error}"));
            }
        }
        let mut record = self.probe.record.borrow_mut();
        record.horizon = until;
        record.inputs.extend((!typed.is_empty()).then(|| Input::Serial(typed.into())));
        drop(record);

        let (mut ending, mut steps) = (None, 0);
        while ending.is_none() && steps < MOST_STEPS && self.simulator.microseconds() < until {
            (ending, steps) = (self.simulator.run_briefly()?, steps + 1);
        }
        self.simulator.console().flush()?;

        let (record, circuit) = (&mut *self.probe.record.borrow_mut(), self.probe.circuit.borrow());
        Ok(json!({
            "time": self.simulator.microseconds(),
            "output": take(&mut record.output),
            "notes": take(&mut record.notes),
            "pins": take(&mut record.pins),
            "analog": take(&mut record.analog),
            "devices": circuit.parts().iter().map(device).collect::<Value>(),
            "ending": ending.map(|ending| self.explain(ending)),
        }))
    }

    fn play(&mut self, event: &str) -> Result<()> {
        let (circuit, now) = (&mut self.probe.circuit.borrow_mut(), self.simulator.microseconds());
        let script = stimulus::parse(&format!("{now}us {event}"), &self.built.board, circuit);
        let inputs = script.map_err(|mistake| anyhow!(mistake.message))?.due(now, circuit);
        self.probe.record.borrow_mut().inputs.extend(inputs);
        Ok(())
    }

    fn explain(&self, ending: Ending) -> Value {
        let (state, debug) = (self.simulator.state(), self.built.program.debug.as_ref());
        match ending {
            Ending::Fault(code) => fault(&Inspection { state, debug }, code, &self.built),
            Ending::Finished(status) => json!({ "status": status }),
            _ => json!({ "status": 0 }),
        }
    }
}

fn device(part: &Part) -> Value {
    let readings = part.kind().readings.iter().zip(part.readings()).map(|(reading, value)| {
        let (least, most) = (reading.range.start(), reading.range.end());
        json!({
            "name": reading.name, "unit": reading.unit, "least": least, "most": most, "value": value,
        })
    });
    let actions = part.kind().actions.iter().map(|action| {
        let arguments: Vec<_> = action.arguments.iter().map(|(name, _)| name).collect();
        json!({ "name": action.name, "arguments": arguments })
    });
    let view = match part.view() {
        View::Nothing => Value::Null,
        View::Colours(colours) => json!({ "colours": colours }),
        View::Text(rows) => json!({ "rows": rows }),
        View::Pixels(picture) => {
            let lit: String = picture.lit.iter().map(|&lit| if lit { '1' } else { '0' }).collect();
            json!({ "width": picture.width, "lit": lit })
        }
        level => json!({ "level": level.lines().concat() }),
    };
    json!({
        "name": part.name,
        "readings": readings.collect::<Value>(),
        "actions": actions.collect::<Value>(),
        "view": view,
    })
}
