//! The description of the board that answers, held against its firmware.
//!
//! The firmware knows its sizes, its parts and the shapes of its tables. A description adds the
//! names, and is refused if its shapes differ, so that the two cannot drift apart unnoticed.

use anyhow::bail;
use smidge_bytecode::Parts;
use smidge_bytecode::image::Shape;
use smidge_bytecode::message::{Description, SERVICE_SHAPES, Space};
use smidge_compiler::board::{Board, Register, Service};

use super::{Device, Identity, Port};

/// A board's description, completed by its firmware.
pub struct Described {
    /// The board to compile for.
    pub board: Board,
    /// What the user should hear about the two.
    pub note: Option<String>,
}

impl<P: Port> Device<P> {
    /// Holds the `chosen` description against the firmware, or else the one that the firmware names.
    pub async fn describe(&mut self, chosen: Option<Board>) -> anyhow::Result<Described> {
        let identity = self.identity().clone();
        let name = chosen.as_ref().map_or(&identity.name, |board| &board.name).clone();
        let mut board = chosen.or_else(|| Board::named(&name)).unwrap_or_default();

        let registers = self.shapes(0, identity.registers).await?;
        let services = self.shapes(SERVICE_SHAPES.into(), identity.services).await?;
        let described = board.own_registers.iter().map(|own| (own.name.as_str(), own.shape()));
        compare("register", described, &registers, &board.name)?;
        let described = board.own_services.iter().map(|own| (own.name.as_str(), own.shape()));
        compare("SVC", described, &services, &board.name)?;
        let has_more = registers.len() > board.own_registers.len()
            || services.len() > board.own_services.len();
        let note = has_more.then(|| {
            format!(
                "note: the firmware has {} registers and {} SVCs of its own, and the description \
                 has {} and {}; to use the others, give --board a file that names them",
                registers.len(),
                services.len(),
                board.own_registers.len(),
                board.own_services.len()
            )
        });

        // An image that was built elsewhere may use entries that have no name here.
        for (index, shape) in registers.into_iter().enumerate().skip(board.own_registers.len()) {
            let (read, write) = shape.access().unwrap_or_default();
            let (name, id) = (format!("$own-register-{index}"), shape.id);
            board.own_registers.push(Register { name, read, write, id, ..Register::default() });
        }
        for (index, shape) in services.into_iter().enumerate().skip(board.own_services.len()) {
            let (name, arity, id) = (format!("own-svc-{index}"), shape.arity(), shape.id);
            board.own_services.push(Service { name, arity, id, ..Service::default() });
        }
        let mut board = Board {
            name,
            word: 8 * identity.word as u32,
            arena: identity.arena,
            image: identity.limit,
            ..board
        };
        let description = self.description().await?;
        board.set_parts(parts(&identity, description));
        board.callbacks = description.map(|said| said.callbacks).or(board.callbacks);
        Ok(Described { board, note })
    }

    async fn shapes(&mut self, offset: usize, count: u8) -> anyhow::Result<Vec<Shape>> {
        let bytes = self.read(Space::Tables, offset..offset + 2 * usize::from(count)).await?;
        Ok(bytes.as_chunks().0.iter().map(|&[code, id]| Shape { code, id }).collect())
    }
}

/// The parts of a firmware that has said this of itself.
pub fn parts(identity: &Identity, description: Option<Description>) -> Parts {
    match description {
        None => Parts::of(identity.features),
        Some(said) if said.callbacks == 0 => Parts(said.parts),
        // A firmware that names only its features has callbacks by having slots for them.
        Some(said) => Parts(said.parts).with(Parts::CALLBACKS),
    }
}

/// Checks that the firmware's table begins with the described entries.
fn compare<'a>(
    sort: &str,
    described: impl Iterator<Item = (&'a str, Shape)>,
    firmware: &[Shape],
    board: &str,
) -> anyhow::Result<()> {
    for (index, (name, shape)) in described.enumerate() {
        let found = match firmware.get(index) {
            Some(&found) if found == shape => continue,
            Some(&found) => format!("its own {sort} number {index} is {}", in_words(found)),
            None => format!("there is no own {sort} number {index}"),
        };
        bail!(
            "the description of {board} does not match the firmware: it has the {sort} {name}, {}, \
             but in the firmware {found}; correct the description, or flash the firmware that it \
             describes",
            in_words(shape)
        );
    }
    Ok(())
}

fn in_words(shape: Shape) -> String {
    let form = match shape.access() {
        Some((true, true)) => "readable and writable".into(),
        Some((true, false)) => "read-only".into(),
        Some((false, _)) => "write-only".into(),
        None => format!("of arity {}", shape.arity()),
    };
    if shape.id == 0 { form } else { format!("{form} with id {}", shape.id) }
}
