//! Arranges the constants that the code leads to as one run of bytes, which follows the code.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::constant::{Reference, Tag};

use super::code::{Target, Unit};
use super::data::{Item, ItemId, Part, Pool};
use crate::debug::{Content, Datum};

/// Text is looked for within earlier bytes only while there are this few, which keeps the time
/// linear. Images for which every byte counts are smaller.
const SEARCHED_BYTES: usize = 1 << 13;

/// A constant that is to be in the image.
pub struct Entry {
    pub id: ItemId,
    /// The index of the first unit that needs it.
    pub user: usize,
    /// The index of the step there that does.
    pub step: usize,
    pub bytes: Vec<u8>,
    parts: Vec<Part>,
    pub content: Content,
}

/// The constants that `units` lead to and that are not among the `earlier` ones, text last.
/// Symbols are `named`, or a bare tag each.
pub fn gather(
    units: &[Unit],
    pool: &mut Pool,
    named: bool,
    earlier: &FxHashMap<Target, u32>,
) -> Vec<Entry> {
    let mut pending = Vec::new();
    for (user, unit) in units.iter().enumerate().rev() {
        for (index, step) in unit.steps.iter().enumerate().rev() {
            if let Some(Target::Item(id)) = step.target {
                pending.push((id, user, index));
            }
        }
    }
    // The list of symbols comes out last, when all have been seen.
    pending.sort_by_key(|(id, ..)| *pool.item(*id) != Item::AllSymbols);
    let item = |target: &Target| if let Target::Item(id) = *target { Some(id) } else { None };
    let mut seen: FxHashSet<ItemId> = earlier.keys().filter_map(item).collect();
    let is_symbol = |id: &ItemId| matches!(pool.item(*id), Item::Symbol(_));
    let mut symbols: Vec<ItemId> = seen.iter().copied().filter(is_symbol).collect();
    let mut entries = Vec::new();
    while let Some((id, user, step)) = pending.pop() {
        if *pool.item(id) == Item::AllSymbols {
            pool.list_symbols(std::mem::take(&mut symbols));
        }
        if !seen.insert(id) {
            continue;
        }
        let (bytes, parts, content) = match pool.item(id).clone() {
            Item::Tagged(bytes, parts) => (bytes, parts, Content::Tagged),
            Item::Text(bytes) => (bytes, Vec::new(), Content::Text),
            Item::Symbol(name) => {
                let (bytes, parts) = if named { pool.string(&name) } else { Default::default() };
                symbols.push(id);
                (
                    [vec![Tag::Symbol as u8], bytes].concat(),
                    parts,
                    Content::Symbol(name.to_string()),
                )
            }
            Item::AllSymbols => unreachable!("it has just been replaced"),
        };
        pending.extend(parts.iter().filter_map(|&part| Some((pool.item_of(part)?, user, step))));
        entries.push(Entry { id, user, step, bytes, parts, content });
    }
    entries.sort_by_key(|entry| {
        (entry.content == Content::Text).then_some(Reverse(entry.bytes.len()))
    });
    entries
}

/// The bytes of the constants, with room left for their references.
#[derive(Default)]
pub struct Section {
    bytes: Vec<u8>,
    /// Where each constant starts.
    pub offsets: FxHashMap<ItemId, u32>,
    holes: Vec<(usize, Part)>,
    reference_size: usize,
    data: Vec<Datum>,
}

impl Section {
    pub fn new(entries: &[Entry], large: bool) -> Self {
        let mut section = Self { reference_size: if large { 4 } else { 2 }, ..Self::default() };
        for entry in entries {
            let start = section.bytes.len();
            let shared =
                (entry.content == Content::Text).then(|| section.find(&entry.bytes)).flatten();
            section.offsets.insert(entry.id, shared.unwrap_or(start) as u32);
            if shared.is_none() {
                section.append(entry);
                let addresses = start as u32..section.bytes.len() as u32;
                let (content, user) = (entry.content.clone(), entry.user as u32);
                section.data.push(Datum { addresses, content, user });
            }
        }
        section
    }

    pub fn size(&self) -> u32 {
        self.bytes.len() as u32
    }

    /// The bytes and their description when they start at `base`. `address` locates a constant.
    pub fn finish(
        &self,
        base: u32,
        pool: &Pool,
        address: impl Fn(ItemId) -> u32,
    ) -> (Vec<u8>, Vec<Datum>) {
        let mut bytes = self.bytes.clone();
        for &(offset, part) in &self.holes {
            let bits = match pool.resolve(part) {
                Part::Immediate(bits) => bits,
                Part::Item(id) => Reference::Address(address(id)).bits(),
                Part::Label(_) => unreachable!("labels resolve to what they name"),
            };
            let size = self.reference_size;
            bytes[offset..offset + size].copy_from_slice(&bits.to_le_bytes()[..size]);
        }
        let moved = |datum: &Datum| Datum {
            addresses: base + datum.addresses.start..base + datum.addresses.end,
            ..datum.clone()
        };
        (bytes, self.data.iter().map(moved).collect())
    }

    fn append(&mut self, entry: &Entry) {
        self.bytes.extend(&entry.bytes);
        for &part in &entry.parts {
            self.holes.push((self.bytes.len(), part));
            // No UTF-8 has this byte, so no text is found across a reference.
            self.bytes.resize(self.bytes.len() + self.reference_size, 0xff);
        }
    }

    fn find(&self, text: &[u8]) -> Option<usize> {
        let searched = if self.bytes.len() <= SEARCHED_BYTES { &self.bytes[..] } else { &[] };
        searched.windows(text.len()).position(|window| window[0] == text[0] && window == text)
    }
}
