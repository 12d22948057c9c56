//! What the pins' interrupts record: the queue of events, and each pin's count and times.

use smidge_vm::hal::{Attempt, Edge, Edges, EventQueue, Trouble};

use crate::board::INTERRUPTS;
use crate::mailbox::Mailbox;

/// A chip's way to choose the edges of an interrupt, given its number and its pin.
type Sense = fn(u8, u8, Edge);

#[derive(Clone, Copy)]
struct Line {
    edge: Edge,
    edges: Edges,
    only_counts: bool,
}

struct Events {
    queue: EventQueue<32, { INTERRUPTS.len() }>,
    lines: [Line; INTERRUPTS.len()],
}

const NONE: Events = Events {
    queue: EventQueue::new(),
    lines: [Line { edge: Edge::Never, edges: Edges::new(), only_counts: false }; _],
};

static EVENTS: Mailbox<Events> = Mailbox::new(NONE);

/// Sets an interrupt up afresh. Turning it off keeps what it has recorded.
pub fn watch(number: u8, edge: Edge, only_counts: bool, sense: Sense) -> Attempt {
    let index = usize::from(number);
    let &pin = INTERRUPTS.get(index).ok_or(Trouble::NO_SUCH_PIN)?;
    EVENTS.open(|events| {
        sense(number, pin, edge);
        events.lines[index].edge = edge;
        if edge != Edge::Never {
            events.lines[index] = Line { edge, edges: Edges::new(), only_counts };
        }
    });
    Ok(())
}

/// Turns every interrupt off, and forgets what they recorded.
pub fn stop(sense: Sense) {
    (0..).zip(INTERRUPTS).for_each(|(number, pin)| sense(number, pin, Edge::Never));
    EVENTS.open(|events| *events = NONE);
}

/// Records an edge at `time` for each interrupt that `take` says has had one, given its number,
/// its pin and the edges that it is to see. A pin that is listened to interrupts at every edge.
pub fn note(time: u32, mut take: impl FnMut(u8, u8, Edge) -> bool) {
    EVENTS.open(|Events { queue, lines }| {
        for ((number, &pin), line) in (0..).zip(&INTERRUPTS).zip(lines) {
            if take(number, pin, line.edge) {
                line.edges.record(time);
                if !line.only_counts {
                    queue.push(number);
                }
            }
        }
    });
}

/// The edges that the interrupt of `pin` is to see, if it has one.
#[cfg(any(feature = "pico", feature = "stm32f405"))]
pub fn edge_of(pin: u8) -> Edge {
    let index = INTERRUPTS.iter().position(|&known| known == pin);
    EVENTS.open(|events| Some(events.lines.get(index?)?.edge)).unwrap_or(Edge::Never)
}

pub fn raise(event: u8) {
    EVENTS.open(|events| events.queue.push(event));
}

pub fn next() -> Option<u8> {
    EVENTS.open(|events| events.queue.pop())
}

pub fn lost() -> u16 {
    EVENTS.open(|events| events.queue.lost())
}

pub fn edges(number: u8) -> Attempt<Edges> {
    let line = EVENTS.open(|events| events.lines.get(usize::from(number)).copied());
    line.map(|line| line.edges).ok_or(Trouble::NO_SUCH_PIN)
}
