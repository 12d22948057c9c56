//! Lays statements out as an image. Sizes depend on addresses and addresses on sizes, so the layout
//! starts as small as it could be and grows until it settles.

use smidge_bytecode::Parts;
use smidge_bytecode::codec::{COUNT_LIMIT, Instruction, count_bytes};
use smidge_bytecode::constant::{Reference, Tag};
use smidge_bytecode::image::{self, Header, SMALL_LIMIT};
use smidge_bytecode::instruction::Operand;

use super::parse::{Listing, parse};
use super::statement::{Item, Statement, Term};
use super::stored::Stored;
use crate::mistake::Mistake;

/// Real programs settle in a handful; the limit keeps contrived text from taking long.
const MOST_ROUNDS: usize = 64;

/// The image that `text` describes.
pub fn assemble(text: &str) -> Result<Vec<u8>, Mistake> {
    let listing = parse(text)?;
    let whole = |message: &str| Mistake { message: message.into(), range: 0..0 };
    let mut addresses = vec![0; listing.statements.len() + 1];
    for _ in 0..MOST_ROUNDS {
        let layout = Layout { listing: &listing, addresses: &addresses };
        let (mut bytes, next, mistake) = layout.encode();
        if bytes.len() >= COUNT_LIMIT as usize {
            return Err(whole("the image is too large"));
        }
        if next != addresses {
            addresses = next;
        } else if let Some(mistake) = mistake {
            return Err(mistake);
        } else if listing.verbatim.is_none() && bytes.len() > SMALL_LIMIT && !layout.is_large() {
            return Err(whole("an image above 16 KB must say `.needs large`"));
        } else {
            image::seal(&mut bytes);
            return Header::parse(&bytes)
                .map(|_| bytes)
                .map_err(|_| whole("`.header` is not valid"));
        }
    }
    Err(whole("the layout does not settle; write some addresses as numbers"))
}

/// A guess at the address of each statement, and of the end.
struct Layout<'a> {
    listing: &'a Listing,
    addresses: &'a [u32],
}

impl Layout<'_> {
    /// The bytes under this guess, the addresses that they really have, and the first mistake.
    fn encode(&self) -> (Vec<u8>, Vec<u32>, Option<Mistake>) {
        let length = self.addresses.last().map_or(0, |&end| end as usize);
        let header =
            || Header { length, ..self.listing.header }.encode_for(self.listing.parts()).to_vec();
        let mut bytes = self.listing.verbatim.clone().unwrap_or_else(header);
        let mut addresses = vec![bytes.len() as u32];
        let mut mistake = None;
        for ((statement, range), &address) in self.listing.statements.iter().zip(self.addresses) {
            if let Err(message) = self.statement(statement, address, &mut bytes) {
                mistake.get_or_insert(Mistake { message, range: range.clone() });
            }
            addresses.push(bytes.len() as u32);
        }
        (bytes, addresses, mistake)
    }

    fn is_large(&self) -> bool {
        self.listing.parts().has(Parts::LARGE)
    }

    fn statement(&self, statement: &Statement, at: u32, out: &mut Vec<u8>) -> Result<(), String> {
        match statement {
            Statement::Instruction(op, terms) => {
                let values = terms.iter().map(|term| self.value(term));
                let instruction = Instruction::new(*op, &values.collect::<Result<Vec<_>, _>>()?);
                let Some(bytes) = instruction.encode(at) else {
                    // An early guess can put a target out of reach that a later one brings back.
                    let sorts = op.row().operands.iter();
                    let size = 1 + sorts.filter(|&&sort| sort as u8 >= Operand::Near as u8).count();
                    out.extend(std::iter::repeat_n(0, size));
                    return Err(format!("an operand is out of range for `{}`", op.row().name));
                };
                out.extend(bytes);
            }
            Statement::Procedure(arity) => out.push(arity.0),
            Statement::Compound(tag, items) => {
                out.push(*tag as u8);
                if *tag != Tag::Pair {
                    out.extend(count_bytes(items.len() as u32));
                }
                let width = if self.is_large() { 4 } else { 2 };
                for item in items {
                    out.extend(&self.reference(item)?.bits().to_le_bytes()[..width]);
                }
            }
            Statement::Array(tag, bytes) => {
                out.push(*tag as u8);
                out.extend(count_bytes(bytes.len() as u32));
                out.extend(bytes);
            }
            Statement::Scalar(tag, bits) => {
                out.push(*tag as u8);
                out.extend(&bits.to_le_bytes()[..Stored::scalar_size(*tag)]);
            }
            Statement::Bytes(bytes) => out.extend(bytes),
        }
        Ok(())
    }

    fn reference(&self, item: &Item) -> Result<Reference, String> {
        Ok(match item {
            Item::Integer(value) => Reference::Integer(*value),
            Item::Special(special) => Reference::Special(*special),
            Item::Character(code) => Reference::Character(*code),
            Item::Address(term) => {
                let limit = if self.is_large() { COUNT_LIMIT } else { SMALL_LIMIT as u32 };
                let address = u32::try_from(self.value(term)?).ok().filter(|&at| at < limit);
                Reference::Address(address.ok_or_else(|| format!("`{term}` is out of reach"))?)
            }
        })
    }

    fn value(&self, term: &Term) -> Result<i32, String> {
        let Some(label) = &term.label else { return Ok(term.number) };
        let index = self.listing.labels.get(label).ok_or_else(|| format!("no label `{label}`"))?;
        Ok(term.number.saturating_add_unsigned(self.addresses[*index]))
    }
}
