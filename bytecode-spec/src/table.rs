//! The instruction table. Encoder, decoder, assembler, fast paths and manual all derive from it.
//!
//! A row is a family of consecutive opcodes. Opcodes are numbered in row order, so once images are
//! stored, new rows go at the end. In the effects, `a`, `b` and `c` are the operands. The column
//! before the effect is the row's part, or what picks it: see [`Need`].
//!
//! An instruction whose effect does not mention `acc =` leaves `acc` as it was.

use crate::Parts;
use crate::instruction::{Action, Input, Operand};
use crate::need::Need;

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The name in assembly text.
    pub name: &'static str,
    /// How many opcodes the family has.
    pub count: u8,
    /// Where `left` and `right` come from.
    pub input: Input,
    /// What is done with them.
    pub action: Action,
    /// The operands, at most three.
    pub operands: &'static [Operand],
    /// Budget units on a fast path; a unit is about 32 cycles of an AVR.
    pub cost: u8,
    /// The exact meaning.
    pub effect: &'static str,
}

macro_rules! instructions {
    ($($name:ident $count:literal $input:ident $action:ident ($($operand:ident)*)
        $cost:literal $need:ident $effect:literal;)*) => {
        /// A family of opcodes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u8)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = $effect] $name,)*
        }

        impl Op {
            /// Every family, in opcode order.
            pub const ALL: &[Op] = &[$(Op::$name),*];
        }

        const ROWS: &[Row] = &[$(Row {
            name: stringify!($name),
            count: $count,
            input: Input::$input,
            action: Action::$action,
            operands: &[$(Operand::$operand),*],
            cost: $cost,
            effect: $effect,
        }),*];

        const NEEDS: &[Need] = &[$(need!($need)),*];
    };
}

macro_rules! need {
    (core) => {
        Need::Part(Parts::NONE)
    };
    (array) => {
        Need::Array
    };
    (handler) => {
        Need::Handler
    };
    (register) => {
        Need::Register
    };
    (service) => {
        Need::Service
    };
    ($part:ident) => {
        Need::Part(Parts::$part)
    };
}

instructions! {
    Local          12 Acc        Local         (Inline)                 1 core          "acc = slot a";
    PushLocal      12 Push       Local         (Inline)                 1 core          "push acc; acc = slot a";
    SetLocal        8 Acc        SetLocal      (Inline)                 1 core          "slot a = acc";
    Global          4 Acc        Global        (Inline)                 1 core          "acc = global a";
    SetGlobal       4 Acc        SetGlobal     (Inline)                 1 core          "global a = acc";
    Load            1 Place      Take          (Place)                  1 core          "acc = place a";
    Store           1 Acc        Store         (Place)                  1 core          "place a = acc";
    PopInto         1 Pop        Store         (Place)                  1 core          "place a = pop; slots are counted after the pop";
    LocalFar        1 Acc        Local         (Count)                  1 core          "acc = slot a";
    SetLocalFar     1 Acc        SetLocal      (Count)                  1 core          "slot a = acc";
    GlobalFar       1 Acc        Global        (Count)                  1 core          "acc = global a";
    SetGlobalFar    1 Acc        SetGlobal     (Count)                  1 core          "global a = acc";
    Push            1 Push       Take          ()                       1 core          "push acc";
    Drop            4 Acc        Drop          (Inline)                 1 core          "pop a + 1 slots";
    DropMany        1 Acc        Drop          (Count)                  1 core          "pop a + 1 slots";

    Small           4 Acc        Integer       (Inline)                 1 core          "acc = a";
    PushSmall       4 Push       Integer       (Inline)                 1 core          "push acc; acc = a";
    Byte            1 Acc        Integer       (Byte)                   1 core          "acc = a";
    PushByte        1 Push       Integer       (Byte)                   1 core          "push acc; acc = a";
    Short           1 Acc        Integer       (Short)                  1 core          "acc = a, which is from -16384 to 16383";
    Special         5 Acc        Special       (Inline)                 1 core          "acc = false, true, the empty list, unspecified or end of file";
    Character       1 Acc        Character     (Byte)                   1 DATA          "acc = the character with code a";
    Constant        1 Acc        Constant      (Address)                1 core          "acc = the constant or procedure at a";

    Add             1 Pop        Add           ()                       1 core          "acc = pop + acc";
    AddPlace        1 Place      Add           (Place)                  1 core          "acc = acc + place a";
    AddByte         1 Number     Add           (SignedByte)             1 core          "acc = acc + a";
    Increment       1 One        Add           ()                       1 core          "acc = acc + 1";
    Decrement       1 One        Subtract      ()                       1 core          "acc = acc - 1";
    IncrementSlot   3 Update     Add           (Inline)                 1 core          "slot a = acc = slot a + 1";
    IncrementPlace  1 Update     Add           (Place)                  1 core          "place a = acc = place a + 1";
    DecrementSlot   3 Update     Subtract      (Inline)                 1 core          "slot a = acc = slot a - 1";
    DecrementPlace  1 Update     Subtract      (Place)                  1 core          "place a = acc = place a - 1";
    Subtract        1 Pop        Subtract      ()                       1 core          "acc = pop - acc";
    SubtractPlace   1 Place      Subtract      (Place)                  1 core          "acc = acc - place a";
    Multiply        1 Pop        Multiply      ()                       2 core          "acc = pop * acc";
    MultiplyPlace   1 Place      Multiply      (Place)                  2 core          "acc = acc * place a";
    Divide          1 Pop        Divide        ()                       8 core          "acc = pop / acc; an integer if both are and it is exact";
    Quotient        1 Pop        Quotient      ()                       8 core          "acc = pop / acc, of integers, rounded toward zero";
    Remainder       1 Pop        Remainder     ()                       8 core          "acc = what Quotient leaves, with the dividend's sign";
    Modulo          1 Pop        Modulo        ()                       8 core          "acc = pop modulo acc, with the divisor's sign";
    And             1 Pop        And           ()                       1 core          "acc = pop and acc, bit by bit";
    AndByte         1 Number     And           (Byte)                   1 core          "acc = acc and a, bit by bit";
    Low15           1 Acc        Low15         ()                       1 DATA          "acc = the low 15 bits of the integer acc";
    Or              1 Pop        Or            ()                       1 core          "acc = pop or acc, bit by bit";
    Xor             1 Pop        Xor           ()                       1 core          "acc = pop exclusive-or acc, bit by bit";
    Shift           1 Pop        Shift         ()                       3 core          "acc = pop shifted left by acc, or arithmetically right if that is negative";
    ShiftByte       1 Number     Shift         (SignedByte)             3 core          "acc = acc shifted likewise by a";

    Jump            1 Acc        Jump          (Offset)                 1 core          "go to a";
    JumpFar         1 Acc        Jump          (Address)                1 core          "go to a";
    JumpSpecial     4 Acc        JumpSpecial   (Inline Offset)          1 core          "go to b if acc is false (a = 0), is not (1), is the empty list (2), is not (3)";
    JumpPair        2 Acc        JumpPair      (Inline Offset)          1 core          "go to b if acc is a pair (a = 0), is not (1)";
    JumpZero        2 Acc        JumpZero      (Inline Offset)          1 core          "go to b if the number acc is zero (a = 0), is not (1)";
    JumpEq          2 Pop        JumpEq        (Inline Offset)          1 core          "go to b if pop and acc are the same word (a = 0), are not (1)";
    JumpEqPlace     2 Place      JumpEq        (Place Inline Offset)    1 core          "go to c if acc and place a are the same word (b = 0), are not (1)";
    Compare        10 Pop        JumpCompare   (Inline Offset)          1 core          "go to b if the numbers pop and acc meet condition a";
    ComparePlace   10 Place      JumpCompare   (Place Inline Offset)    1 core          "go to c if the numbers acc and place a meet condition b";
    CompareByte    10 Number     JumpCompare   (Byte Inline Offset)     1 core          "go to c if the numbers acc and a meet condition b";

    Call            4 Push       Call          (Near)                   1 core          "push acc; push the return address; go to a";
    CallFar         1 Push       Call          (Address)                2 core          "push acc; push the return address; go to a";
    CallBare        1 Acc        Call          (Address)                2 core          "push the return address; go to a";
    Apply           4 Acc        Apply         (Inline)                 2 CLOSURES      "push the return address; Enter a";
    ApplyMany       1 Acc        Apply         (Count)                  2 CLOSURES      "push the return address; Enter a";
    Enter           1 Acc        Enter         (Count)                  2 CLOSURES      "check that the procedure acc takes a arguments; go to its code";
    Slide           1 Acc        Slide         (Count Count Count)      4 core          "replace a frame of c arguments and b temporaries by the a slots above it, as arguments";
    Return         16 Acc        Return        (InlineHigh InlineLow)   1 core          "pop a temporaries, the return address and b arguments; go there";
    ReturnMany      1 Acc        Return        (Count Count)            2 core          "pop a temporaries, the return address and b arguments; go there";
    Gather          1 Acc        Gather        ()                       1 DATA          "make one list of the surplus arguments; opens every procedure that takes them";
    Spread          1 Acc        Spread        ()                       1 CONTINUATIONS "in a bare frame of two arguments, tail-call the first with the items of the second";
    Resume          1 Acc        Resume        ()                       1 handler       "finish the instruction, fault or interruption that a handler returned to";

    Cons            1 Pop        Cons          ()                       2 PAIRS         "acc = a new pair of pop and acc";
    ConsPlace       1 Place      Cons          (Place)                  2 PAIRS         "acc = a new pair of acc and place a";
    Part            2 Acc        Part          (Inline)                 1 PAIRS         "acc = the car (a = 0) or cdr (1) of acc";
    AdvanceSlot     2 Update     Part          (Inline)                 1 PAIRS         "slot a = acc = the cdr of slot a";
    SetPart         2 Pop        SetPart       (Inline)                 1 PAIRS         "the car (a = 0) or cdr (1) of pop = acc";
    Closure         1 Push       Closure       (Byte Address)           3 CLOSURES      "push acc; acc = a closure of the procedure at b whose fields are a popped slots, oldest first";
    Pack            1 Push       Pack          (Byte Byte)              3 array         "push acc; acc = a new object of kind b (vector, string, record or symbol) from a popped slots";
    Field           4 Acc        Field         (Inline)                 1 CLOSURES      "acc = field a of the closure, record or symbol acc";
    FieldFar        1 Acc        Field         (Byte)                   1 CLOSURES      "acc = field a of the closure, record or symbol acc";
    SetField        1 Pop        SetField      (Byte)                   2 CLOSURES      "field a of the closure or record pop = acc";
    RecordRef       1 Pop        RecordRef     (Byte)                   2 DATA          "acc = field a of the record pop, whose field 0 must be acc";
    RecordSet       1 Pop        RecordSet     (Byte)                   2 DATA          "type = pop; field a of the record pop, whose field 0 must be type, = acc";
    IsRecord        1 Pop        IsRecord      ()                       2 DATA          "acc = whether pop is a record whose field 0 is acc";
    Make            3 Pop        Make          (Inline)                 1 array         "acc = a new vector (a = 0), string (1) or bytevector (2) of pop times acc";
    Length          3 Acc        Length        (Inline)                 1 array         "acc = the length of acc, an array of kind a";
    Ref             3 Pop        Ref           (Inline)                 2 array         "acc = item acc of pop, an array of kind a";
    RefPlace        3 PlaceFirst Ref           (Place Inline)           2 array         "acc = item acc of place a, an array of kind b";
    Set             3 Pop        Set           (Inline)                 2 array         "index = pop; item index of pop, an array of kind a, = acc";
    SetAt           3 PlaceFirst SetAt         (Place Place Inline)     3 array         "item (place b) of place a, an array of kind c, = acc";
    Is              1 Acc        Is            (Byte)                   2 core          "acc = whether acc is of kind a";
    Arity           1 Acc        Arity         ()                       1 DATA          "acc = how many arguments the procedure acc must have";
    Not             1 Acc        Not           ()                       1 core          "acc = whether acc is false";
    Eqv             1 Pop        Eqv           ()                       1 core          "acc = whether pop and acc are the same object, integer, float or character";
    CharToInteger   1 Acc        CharToInteger ()                       1 DATA          "acc = the code of the character acc";
    IntegerToChar   1 Acc        IntegerToChar ()                       1 DATA          "acc = the character with code acc";
    ToFloat         1 Acc        ToFloat       ()                       1 FLOATS        "acc = the float nearest to the number acc";
    Truncate        1 Acc        Truncate      ()                       1 core          "acc = the number acc rounded toward zero, as an integer";
    Capture         1 Acc        Capture       (Count)                  1 CONTINUATIONS "acc = a copy of the next address and the top a slots, or of the whole stack if a = 0";
    Restore         1 Acc        Restore       ()                       1 CONTINUATIONS "put the copy in slot 0 back where it was taken, as the top of the stack; go to its address";

    Write           1 Acc        Write         ()                       1 PRINTING      "print the integer, character, string or symbol acc as UTF-8";
    WriteText       1 Acc        WriteText     (Address Byte)           1 PRINTING      "print the b bytes at a";
    Newline         1 Acc        Newline       ()                       1 PRINTING      "print a line feed";
    GetRegister     1 Acc        GetRegister   (Byte)                   2 register      "acc = register a";
    SetRegister     1 Push       SetRegister   (Byte)                   2 register      "register a = acc; acc = unspecified";
    Service         1 Push       Service       (Byte)                   2 service       "push acc; acc = SVC a of its popped arguments, or of none after one pop";
    Deadline        1 Acc        Deadline      ()                       1 INT32         "acc = the clock plus acc milliseconds, wrapping at 32 bits";
    SleepUntil      1 Acc        SleepUntil    ()                       1 INT32         "wait, taking events, until the clock reaches the deadline acc";
    Alarm           1 Acc        Alarm         ()                       1 EVENTS        "schedule the alarm event for the deadline acc, or cancel it if acc is false";
    Wait            1 Acc        Wait          ()                       1 EVENTS        "with events masked, wait for one; acc = its number";
    Mask            1 Acc        Mask          ()                       1 EVENTS        "mask events unless acc is false; acc = whether they were masked";
    SetHandler      1 Acc        SetHandler    (Byte)                   1 handler       "handler a = acc, a procedure or false";
    Measure         1 Acc        Measure       (Byte)                   1 DATA          "acc = bytes of stack (a = 0), of heap (1), free (2), free after a collection (3)";
    Fail            1 Acc        Fail          (Byte)                   1 core          "fault with code a and the value acc";
    Exit            1 Acc        Exit          ()                       1 core          "finish with the status acc, from 0 to 255";
    Halt            1 Acc        Halt          ()                       1 core          "finish with status 0, and acc for a REPL to show";

    MultiplyByte    1 Number     Multiply      (Byte)                   1 FUSED         "acc = acc * a";
    QuotientByte    1 Number     Quotient      (Byte)                   2 FUSED         "acc = the Quotient of acc and a";
    RemainderByte   1 Number     Remainder     (Byte)                   2 FUSED         "acc = the Remainder of acc and a";
    ModuloByte      1 Number     Modulo        (Byte)                   2 FUSED         "acc = acc modulo a";
    AndShort        1 Number     And           (Short)                  1 FUSED         "acc = acc and a, bit by bit";
    XorPlace        1 Place      Xor           (Place)                  1 FUSED         "acc = acc exclusive-or place a, bit by bit";
    AddInto         1 PlaceFirst Add           (Place)                  1 FUSED         "place a = acc = place a + acc; the place owns its number";
    Renew           1 Acc        Store         (Place)                  1 FUSED         "place a = acc; the place owns its number";
    Hold            1 Push       Take          ()                       1 FUSED         "push acc, a number that the slot owns until arithmetic or Compare pops it";
    WithShort       1 Push       Integer       (Short)                  1 FUSED         "push acc; acc = a; the next instruction is arithmetic that pops";
    WithConstant    1 Push       Constant      (Address)                1 FUSED         "push acc; acc = the number at a; the next instruction is likewise";
    Next            1 Update     Next          (Inline Short Offset)    2 FUSED         "slot a = acc = slot a + 1, which is from 1 to b; go to c unless it is b";
    SetFieldAt      1 PlaceFirst SetField      (Place Byte)             2 FUSED         "field b of the closure or record in place a = acc";

    Bulk            1 Push       Bulk          (Byte)                   2 BULK          "push acc; acc = what job a / 4 makes of five popped slots, for arrays of kind a modulo 4";
}

impl Op {
    /// This family's row.
    pub const fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// Which part of the VM the family belongs to.
    pub const fn need(self) -> Need {
        NEEDS[self as usize]
    }

    /// The family's first opcode.
    pub const fn first(self) -> u8 {
        let mut opcode = 0;
        let mut index = 0;
        while index < self as usize {
            opcode += ROWS[index].count;
            index += 1;
        }
        opcode
    }

    /// The family that `opcode` belongs to and its position there, unless the opcode is free.
    pub const fn of(opcode: u8) -> Option<(Op, u8)> {
        let mut position = opcode;
        let mut index = 0;
        while index < ROWS.len() {
            if position < ROWS[index].count {
                return Some((Op::ALL[index], position));
            }
            position -= ROWS[index].count;
            index += 1;
        }
        None
    }
}
