//! Lets `analog-read`, which takes a channel, be given a pin's name such as `a0`.
//!
//! A name is its pin's number, and may reach `analog-read` through any variable. So if the program
//! names pins, each argument is compared with them, and the optimiser removes what it can foresee.
//! A number that is written in the call itself stays a channel.

use smidge_bytecode::FaultCode;
use smidge_bytecode::standard::service;

use crate::Context;
use crate::ir::{Constant, Node, Primitive, Program};

/// Turns the pins that the program names into their channels, wherever it reads the ADC.
pub fn to_channels(program: &mut Program, context: &Context) {
    /// The name of the variable that holds an argument. No source can spell it.
    const ARGUMENT: &str = "pin or channel";
    let (board, named) = (&context.options.board, &context.named_pins);
    if named.is_empty() {
        return;
    }
    let mut pins: Vec<u8> = named.iter().map(|&(_, pin)| pin).collect();
    pins.sort_unstable();
    pins.dedup();
    pins.retain(|&pin| board.channel_of(pin).is_some_and(|channel| channel != pin));

    program.rewrite_roots(|program, root| {
        root.rewrite(&mut |expr| {
            let Node::Primitive(Primitive::Service(service::ANALOG_READ), arguments) =
                &mut expr.node
            else {
                return;
            };
            let [argument] = &mut arguments[..] else { return };
            let site = argument.site();
            let integer = |number: u8| site.constant(Constant::Integer(number.into()));
            if let Some(number) = argument.byte() {
                if named.contains(&(argument.span, number)) {
                    let missing = || site.fail(FaultCode::NO_SUCH_PIN, integer(number));
                    let channel = board.channel_of(number).map_or_else(missing, integer);
                    // No longer a bare number, so that a later input of a session leaves it alone.
                    let held = program.variable(ARGUMENT, site.span, false);
                    *argument = site.bind(vec![(held, channel)], site.get(held));
                }
                return;
            }
            let is_done = matches!(&argument.node, Node::Let(bindings, _)
                if bindings.iter().any(|(var, _)| &*program[*var].name == ARGUMENT));
            if is_done || pins.is_empty() {
                return;
            }
            let held = program.variable(ARGUMENT, site.span, false);
            let chosen = pins.iter().fold(site.get(held), |otherwise, &pin| {
                let is_pin = site.primitive(Primitive::Eq, [site.get(held), integer(pin)]);
                site.branch(is_pin, integer(board.channel_of(pin).unwrap_or(pin)), otherwise)
            });
            *argument = site.bind(vec![(held, argument.take())], chosen);
        });
    });
}
