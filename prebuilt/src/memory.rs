//! Bytes at addresses, and the two file formats that boards and programmers take them in.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use ihex::Record;
use serde::{Deserialize, Serialize};

/// What erased flash holds.
pub const BLANK: u8 = 0xff;

/// What is to be written to a chip. Whatever lies between the runs is to be left alone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Memory {
    /// Each run of bytes by its address. No two overlap or touch.
    runs: BTreeMap<u32, Vec<u8>>,
}

impl Memory {
    /// Adds `bytes` at `address`, which must not lie before the [`Memory::end`].
    pub fn append(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        let end = self.end();
        ensure!(address >= end, "two things would lie at the address {address:#x}");
        let fits =
            u32::try_from(bytes.len()).is_ok_and(|count| address.checked_add(count).is_some());
        ensure!(fits, "the bytes at {address:#x} pass the last address");
        match self.runs.last_entry() {
            Some(mut last) if address == end => last.get_mut().extend(bytes),
            _ => drop(self.runs.insert(address, bytes.into())),
        }
        Ok(())
    }

    /// The address after the last byte.
    pub fn end(&self) -> u32 {
        self.runs.last_key_value().map_or(0, |(address, bytes)| address + bytes.len() as u32)
    }

    /// The bytes from `start` to the end, with blank ones in the gaps.
    pub fn bytes_from(&self, start: u32) -> Vec<u8> {
        let mut all = vec![BLANK; self.end().saturating_sub(start) as usize];
        for (address, byte) in self.bytes().filter(|(address, _)| *address >= start) {
            all[(address - start) as usize] = byte;
        }
        all
    }

    fn bytes(&self) -> impl Iterator<Item = (u32, u8)> {
        self.runs.iter().flat_map(|(&start, run)| run.iter().zip(start..).map(|(&b, at)| (at, b)))
    }

    /// Reads an Intel HEX file.
    pub fn from_hex(text: &str) -> Result<Self> {
        let (mut base, mut lines, mut has_end) = (0, Vec::new(), false);
        for record in ihex::Reader::new(text) {
            match record? {
                Record::Data { offset, value } => lines.push((base + u32::from(offset), value)),
                Record::ExtendedSegmentAddress(segment) => base = u32::from(segment) << 4,
                Record::ExtendedLinearAddress(high) => base = u32::from(high) << 16,
                Record::EndOfFile => has_end = true,
                Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
            }
        }
        ensure!(has_end, "its end is missing");
        lines.retain(|(_, bytes)| !bytes.is_empty());
        ensure!(!lines.is_empty(), "it holds no bytes");
        lines.sort();
        let mut memory = Self::default();
        lines.iter().try_for_each(|(address, bytes)| memory.append(*address, bytes))?;
        Ok(memory)
    }

    /// It as an Intel HEX file.
    pub fn to_hex(&self) -> Result<String> {
        const LINE: u32 = 16;
        let (mut records, mut high) = (Vec::new(), 0);
        let bytes: Vec<_> = self.bytes().collect();
        for line in bytes.chunk_by(|(one, _), (next, _)| *next == one + 1 && next % LINE != 0) {
            let address = line[0].0;
            if std::mem::replace(&mut high, address >> 16) != high {
                records.push(Record::ExtendedLinearAddress(high as u16));
            }
            let value = line.iter().map(|(_, byte)| *byte).collect();
            records.push(Record::Data { offset: address as u16, value });
        }
        records.push(Record::EndOfFile);
        Ok(ihex::create_object_file_representation(&records)?)
    }

    /// It as a UF2 file for the chips of `family`. Each sector that it touches is given whole,
    /// because the RP2040's boot ROM may skip one that is not.
    pub fn to_uf2(&self, family: u32) -> Vec<u8> {
        const SECTOR: u32 = 4096;
        const PAYLOAD: usize = 256;
        const BLOCK: usize = 512;
        const OPENING: [u32; 2] = [0x0a32_4655, 0x9e5d_5157];
        const CLOSING: u32 = 0x0ab1_6f30;
        const HAS_FAMILY: u32 = 0x2000;

        let mut sectors = BTreeMap::new();
        for (address, byte) in self.bytes() {
            let sector = sectors.entry(address / SECTOR).or_insert([BLANK; SECTOR as usize]);
            sector[(address % SECTOR) as usize] = byte;
        }
        let payloads = sectors.iter().flat_map(|(number, sector)| {
            sector.chunks(PAYLOAD).zip((number * SECTOR..).step_by(PAYLOAD))
        });
        let (count, mut file) = (payloads.clone().count() as u32, Vec::new());
        for ((payload, address), number) in payloads.zip(0..) {
            let fields = [HAS_FAMILY, address, PAYLOAD as u32, number, count, family];
            let end = file.len() + BLOCK;
            file.extend(OPENING.into_iter().chain(fields).flat_map(u32::to_le_bytes));
            file.extend(payload);
            file.resize(end - size_of_val(&CLOSING), 0);
            file.extend(CLOSING.to_le_bytes());
        }
        file
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn two_runs() -> Memory {
        let mut memory = Memory::default();
        memory.append(0x1000_fff9, &[7; 40]).unwrap();
        memory.append(0x1004_0000, &[1, 2, 3]).unwrap();
        memory
    }

    #[test]
    fn a_hex_file_keeps_gaps_and_high_addresses() {
        let text = two_runs().to_hex().unwrap();
        assert!(text.ends_with(":020000041004E6\n:03000000010203F7\n:00000001FF\n"), "{text}");
        assert_eq!(Memory::from_hex(&text).unwrap(), two_runs());
    }

    #[test]
    fn a_hex_file_that_is_cut_short_or_overlaps_is_refused() {
        let line = ":03000000010203F7\n";
        assert!(Memory::from_hex(line).is_err());
        assert!(Memory::from_hex(&format!("{line}{line}:00000001FF\n")).is_err());
    }

    #[test]
    fn a_uf2_file_has_whole_sectors_in_numbered_blocks() {
        let file = two_runs().to_uf2(0xe48b_ff56);
        assert_eq!(file.len(), 3 * 16 * 512);
        let block = &file[32 * 512..][..512];
        let words: Vec<_> = block.as_chunks().0.iter().map(|&it| u32::from_le_bytes(it)).collect();
        assert_eq!(block[..8], *b"UF2\nWQ]\x9e");
        assert_eq!(words[2..9], [0x2000, 0x1004_0000, 256, 32, 48, 0xe48b_ff56, 0xff03_0201]);
        assert_eq!(words[127], 0x0ab1_6f30);
    }
}
