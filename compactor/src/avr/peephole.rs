//! Drops instructions whose results are not used, and shortens pairs and triples of others.

use super::effects::{CARRY, SIGNS, Set, registers};
use super::listing::Operand::{self, Register, Text};
use super::listing::{Line, Plain, Program};
use super::liveness;

/// r1, which always holds 0.
const ZERO: Operand = Register(1);

/// Makes one pass, and says whether anything changed.
///
/// No rule makes anything live that was dead at the ends of its window, so one analysis serves
/// the whole pass.
pub fn improve(program: &mut Program) -> bool {
    let live = liveness::analyse(program);
    let mut changed = false;
    for (function, live) in program.functions.iter_mut().zip(live) {
        let old = std::mem::take(&mut function.lines);
        let mut index = 0;
        while index < old.len() {
            let window: Vec<_> = old[index..].iter().take(3).map_while(as_plain).collect();
            let shorter = (1..=window.len()).find_map(|length| {
                Some((length, rewrite(&window[..length], live[index + length - 1])?))
            });
            if let Some((length, replacement)) = shorter {
                function.lines.extend(replacement.into_iter().map(Line::Plain));
                (index, changed) = (index + length, true);
            } else {
                function.lines.push(old[index].clone());
                index += 1;
            }
        }
    }
    changed
}

fn as_plain(line: &Line) -> Option<&Plain> {
    if let Line::Plain(plain) = line { Some(plain) } else { None }
}

/// Fewer instructions that do as much for whatever is `live` afterwards.
fn rewrite(window: &[&Plain], live: Set) -> Option<Vec<Plain>> {
    let is_dead = |first: u8, last: u8| live & registers(first, last) == 0;
    let is_pair = |low: u8, high: u8| low.is_multiple_of(2) && high == low + 1;
    Some(match *window {
        [only] if only.effects().is_pure && only.effects().writes & live == 0 => vec![],
        [Plain("mov" | "movw", to, from)] if to == from => vec![],

        [first, Plain("cpi", tested, Text(zero))]
            if &**zero == "0" && sets_zero_by(first, tested) && live & (CARRY | SIGNS) == 0 =>
        {
            vec![first.clone()]
        }
        [Plain("cp" | "cpi", Register(low), limit), Plain("cpc", Register(high), ZERO)]
            if is_pair(*low, *high) && *low >= 24 =>
        {
            let limit = small_number(limit).filter(|&limit| limit == 0 || is_dead(*low, *high))?;
            vec![Plain("sbiw", Register(*low), Text(limit.to_string().into()))]
        }
        // There is no `cpc` with a constant, but a byte that is done with can be subtracted from.
        [
            Plain("ldi", Register(via), limit),
            low @ Plain("cp" | "cpi" | "cpc", ..),
            Plain("cpc", Register(high), Register(other)),
        ] if via == other
            && via != high
            && *high >= 16
            && is_dead(*via, *via)
            && is_dead(*high, *high)
            && low.effects().reads & registers(*via, *via) == 0 =>
        {
            vec![low.clone(), Plain("sbci", Register(*high), limit.clone())]
        }
        // Comparing equal bytes passes a borrow on, and after a borrow the zero flag is clear already.
        [Plain("cp", ZERO, ZERO), Plain("cpc", first, second)] => {
            vec![Plain("cp", first.clone(), second.clone())]
        }
        [first @ Plain("cp" | "cpi" | "cpc", ..), Plain("cpc", ZERO, ZERO)]
            if live & SIGNS == 0 =>
        {
            vec![first.clone()]
        }
        [Plain("mov", Register(a), Register(b)), Plain("mov", Register(c), Register(d))]
            if is_pair(*a.min(c), *a.max(c)) && is_pair(*b.min(d), *b.max(d)) && a % 2 == b % 2 =>
        {
            vec![Plain("movw", Register(*a.min(c)), Register(*b.min(d)))]
        }

        // A copy that is copied back, or only passed on.
        [first @ Plain(kind @ ("mov" | "movw"), to, from), second]
            if *second == Plain(kind, from.clone(), to.clone()) =>
        {
            vec![first.clone()]
        }
        [Plain("movw", Register(via), from), Plain("movw", to, Register(source))]
            if via == source && is_dead(*via, via + 1) =>
        {
            vec![Plain("movw", to.clone(), from.clone())]
        }
        [Plain("mov", Register(via), from @ Register(source)), Plain(kind, first, second)]
            if is_dead(*via, *via) =>
        {
            let via = Register(*via);
            match *kind {
                "cpi" | "tst" if *first == via && *source >= 16 => {
                    vec![Plain(kind, from.clone(), second.clone())]
                }
                "sts" | "out" | "mov" if *second == via => {
                    vec![Plain(kind, first.clone(), from.clone())]
                }
                _ => return None,
            }
        }

        // A load that is only copied.
        [load, Plain("mov", Register(to), Register(via))] if is_dead(*via, *via) => {
            vec![redirect(load, *via, *to)?]
        }
        [low, high, Plain("movw", Register(to), Register(via))]
            if is_dead(*via, via + 1) && high.effects().reads & registers(*to, to + 1) == 0 =>
        {
            vec![redirect(low, *via, *to)?, redirect(high, via + 1, to + 1)?]
        }
        _ => return None,
    })
}

/// Whether `plain` leaves the zero flag saying whether `register` is 0.
fn sets_zero_by(plain: &Plain, register: &Operand) -> bool {
    let mnemonics = ["and", "andi", "or", "ori", "eor", "inc", "dec", "add", "sub", "subi", "lsr"];
    plain.1 == *register && mnemonics.contains(&plain.0)
}

/// The value of an operand, if `sbiw` can take it.
fn small_number(operand: &Operand) -> Option<u8> {
    match operand {
        Text(text) => text.parse().ok().filter(|&number| number < 64),
        _ => (*operand == ZERO).then_some(0),
    }
}

/// `load` with the destination `to`, if it loads `from` and can load that instead.
fn redirect(load: &Plain, from: u8, to: u8) -> Option<Plain> {
    let can = match load {
        Plain("lds", ..) => true,
        Plain("ldi", ..) => to >= 16,
        Plain("ldd", _, Text(pointer)) => pointer.starts_with('Y') && !matches!(to, 28 | 29),
        _ => false,
    };
    (can && load.1 == Register(from)).then(|| Plain(load.0, Register(to), load.2.clone()))
}
