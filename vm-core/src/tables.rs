//! A firmware's own registers and SVCs, declared once with [`tables!`](crate::tables!).

use core::fmt;

use smidge_bytecode::FaultCode;
use smidge_bytecode::image::{Shape, Signature};

use crate::host::{Call, Failure};

/// A board's own tables. Entries are numbered from 0 here; programs know them from
/// [`smidge_bytecode::standard::FIRST_OWN`].
pub trait Tables {
    /// How many procedures the firmware can keep; see [`crate::Host::CALLBACKS`].
    const CALLBACKS: u8 = 0;

    /// The shape of a register, if there is such a one.
    fn register(&self, _index: u8) -> Option<Shape> {
        None
    }

    /// The shape of an SVC, if there is such a one.
    fn service(&self, _index: u8) -> Option<Shape> {
        None
    }

    /// Runs a getter.
    fn get(&mut self, _index: u8, _call: &mut impl Call) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }

    /// Runs a setter.
    fn set(&mut self, _index: u8, _call: &mut impl Call) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }

    /// Runs an SVC.
    fn run(&mut self, _index: u8, _call: &mut impl Call) -> Result<(), Failure> {
        Err(FaultCode::UNSUPPORTED.into())
    }

    /// The signature of the first so many registers and SVCs, if there are that many.
    fn signature(&self, registers: u8, services: u8) -> Option<Signature> {
        let mut signature = Signature::default();
        for index in 0..registers {
            signature = signature.with(self.register(index)?);
        }
        for index in 0..services {
            signature = signature.with(self.service(index)?);
        }
        Some(signature)
    }
}

/// No tables of its own.
impl Tables for () {}

/// Tables that know their names.
pub trait Named: Tables {
    /// The registers' names.
    const REGISTERS: &[&str];
    /// The SVCs' names.
    const SERVICES: &[&str];

    /// Writes the entries as a board description has them. A test that finds this text in the
    /// description keeps the two from drifting apart.
    fn describe(&self, out: &mut impl fmt::Write) -> fmt::Result {
        let registers =
            (0..).zip(Self::REGISTERS).map(|(index, name)| (name, self.register(index)));
        let services = (0..).zip(Self::SERVICES).map(|(index, name)| (name, self.service(index)));
        for (name, shape) in
            registers.chain(services).filter_map(|(name, shape)| Some((name, shape?)))
        {
            match shape.access() {
                Some((read, write)) => write!(
                    out,
                    "\n[[register]]\nname = {name:?}\nread = {read}\nwrite = {write}\n"
                )?,
                None => write!(out, "\n[[svc]]\nname = {name:?}\narity = {}\n", shape.arity())?,
            }
            if shape.id != 0 {
                writeln!(out, "id = {}", shape.id)?;
            }
        }
        Ok(())
    }
}

/// What a getter, setter or SVC can return: nothing, a `bool`, an integer, an `f32`, a `&str`, bytes,
/// a tuple of several values, a [`List`], or a `Result` of one of those.
///
/// If the heap has no room for a string, bytes, a tuple or a list, the function is called again
/// after a collection. [`Call::reserve`] prevents that.
pub trait Answer {
    /// Makes this the call's value, or its failure.
    fn give(self, call: &mut impl Call) -> Result<(), Failure>;
}

/// What a setter can take: a `bool`, a `u8`, an `i32` or an `f32`.
pub trait Argument: Sized {
    /// The call's argument `index`, if it has this type.
    fn take(call: &impl Call, index: u8) -> Result<Self, Failure>;
}

impl Answer for () {
    fn give(self, _call: &mut impl Call) -> Result<(), Failure> {
        Ok(())
    }
}

impl<T: Answer, E: Into<Failure>> Answer for Result<T, E> {
    fn give(self, call: &mut impl Call) -> Result<(), Failure> {
        self.map_err(Into::into)?.give(call)
    }
}

macro_rules! answers {
    ($($give:ident: $($type:ty)*;)*) => {$($(
        impl Answer for $type {
            fn give(self, call: &mut impl Call) -> Result<(), Failure> {
                call.$give(self.into());
                Ok(())
            }
        }
    )*)*};
}

answers! { give_boolean: bool; give_integer: u8 u16 i16 i32; give_float: f32; }

impl Answer for &str {
    fn give(self, call: &mut impl Call) -> Result<(), Failure> {
        call.give_string(self)
    }
}

impl Answer for &[u8] {
    fn give(self, call: &mut impl Call) -> Result<(), Failure> {
        call.give_bytes(self)
    }
}

impl<const N: usize> Answer for [u8; N] {
    fn give(self, call: &mut impl Call) -> Result<(), Failure> {
        call.give_bytes(&self)
    }
}

/// An [`Answer`] that the program gets as a list of these items.
#[derive(Clone, Debug)]
pub struct List<I>(pub I);

impl<I: IntoIterator<Item: Answer>> Answer for List<I> {
    fn give(self, call: &mut impl Call) -> Result<(), Failure> {
        let mut items = self.0.into_iter();
        call.give_list(|call, _| {
            items.next().map_or(Ok(false), |item| item.give(call).map(|()| true))
        })
    }
}

macro_rules! tuples {
    ($(($($item:ident $index:tt),*))*) => {$(
        impl<$($item: Answer),*> Answer for ($($item,)*) {
            fn give(self, call: &mut impl Call) -> Result<(), Failure> {
                let mut items = ($(Some(self.$index),)*);
                call.give_list(|call, _| {
                    $(if let Some(item) = items.$index.take() {
                        return item.give(call).map(|()| true);
                    })*
                    Ok(false)
                })
            }
        }
    )*};
}

tuples! { (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5) }

macro_rules! arguments {
    ($($take:ident: $type:ty;)*) => {$(
        impl Argument for $type {
            fn take(call: &impl Call, index: u8) -> Result<Self, Failure> {
                call.$take(index)
            }
        }
    )*};
}

arguments! { byte: u8; integer: i32; float: f32; }

impl Argument for bool {
    fn take(call: &impl Call, index: u8) -> Result<Self, Failure> {
        Ok(call.boolean(index))
    }
}

/// Implements [`Tables`] and [`Named`] for a type, with no table in RAM.
///
/// A getter is called with the type and the cookie, a setter with those and an [`Argument`], and an
/// SVC with the type and a [`Call`]. Each returns an [`Answer`]. An entry's optional `id` tells it
/// from others of its shape, so that images are refused if such entries change places.
///
/// ```
/// use smidge_vm::{Call, Failure};
///
/// struct Oven { zones: [i32; 2], lamp: bool }
///
/// impl Oven {
///     fn zone(&mut self, zone: usize) -> i32 { self.zones[zone] }
///     fn light(&mut self, _: (), on: bool) { self.lamp = on }
///     fn warmer_than(&mut self, call: &mut impl Call) -> Result<bool, Failure> {
///         Ok(self.zones[0] > call.integer(0)?)
///     }
/// }
///
/// smidge_vm::tables! { Oven, callbacks: 1;
///     register "$upper" { cookie: 0, get: Oven::zone, id: 1 }
///     register "$lower" { cookie: 1, get: Oven::zone, id: 2 }
///     register "$lamp" { cookie: (), set: Oven::light };
///     svc "warmer-than?" { arity: 1, run: Oven::warmer_than }
/// }
/// ```
#[macro_export]
macro_rules! tables {
    ($type:ty $(, callbacks: $callbacks:expr)?;
        $(register $register:literal {
            cookie: $cookie:expr $(, get: $get:expr)? $(, set: $set:expr)? $(, id: $register_id:expr)? $(,)?
        })*;
        $(svc $service:literal { arity: $arity:expr, run: $run:expr $(, id: $service_id:expr)? $(,)? })*
    ) => {
        #[allow(unused)]
        impl $crate::Tables for $type {
            $(const CALLBACKS: u8 = $callbacks;)?

            fn register(&self, index: u8) -> Option<$crate::bytecode::image::Shape> {
                $crate::select! { index, None; $({
                    let read = !<[&str]>::is_empty(&[$(stringify!($get))?]);
                    let write = !<[&str]>::is_empty(&[$(stringify!($set))?]);
                    Some($crate::bytecode::image::Shape::register(read, write, 0 $(| $register_id)?))
                })* }
            }

            fn service(&self, index: u8) -> Option<$crate::bytecode::image::Shape> {
                $crate::select! { index, None;
                    $({ Some($crate::bytecode::image::Shape::service($arity, 0 $(| $service_id)?)) })*
                }
            }

            fn get(&mut self, index: u8, call: &mut impl $crate::Call) -> Result<(), $crate::Failure> {
                $crate::select! { index, $crate::Tables::get(&mut (), index, call); $({
                    let cookie = $cookie;
                    $(return $crate::tables::Answer::give($get(self, cookie), call);)?
                    $crate::Tables::get(&mut (), index, call)
                })* }
            }

            fn set(&mut self, index: u8, call: &mut impl $crate::Call) -> Result<(), $crate::Failure> {
                $crate::select! { index, $crate::Tables::set(&mut (), index, call); $({
                    let cookie = $cookie;
                    $(
                        let value = $crate::tables::Argument::take(call, 0)?;
                        return $crate::tables::Answer::give($set(self, cookie, value), call);
                    )?
                    $crate::Tables::set(&mut (), index, call)
                })* }
            }

            fn run(&mut self, index: u8, call: &mut impl $crate::Call) -> Result<(), $crate::Failure> {
                $crate::select! { index, $crate::Tables::run(&mut (), index, call);
                    $({ $crate::tables::Answer::give($run(self, call), call) })*
                }
            }
        }

        impl $crate::tables::Named for $type {
            const REGISTERS: &[&str] = &[$($register),*];
            const SERVICES: &[&str] = &[$($service),*];
        }
    };
}

/// Runs the block at position `$index`, or gives `$otherwise`.
#[doc(hidden)]
#[macro_export]
macro_rules! select {
    ($index:expr, $otherwise:expr; $($entry:block)*) => {'found: {
        let mut position = $index;
        $(
            if position == 0 {
                break 'found $entry;
            }
            position -= 1;
        )*
        $otherwise
    }};
}
