//! The grammar of BASIC programs.
//!
//! Variables are loop counters (`c`), other numbers (`m`), arrays of four (`v`), arrays of two by
//! two (`g`), constant arrays of four (`k`), and Subs and Functions of two numbers (`f`).

use super::grammar::{Grammar, Sort};

pub const GRAMMAR: Grammar = Grammar {
    prelude: "Dim {0} = 16380{0=m}\n",
    sorts: &[TOP_LEVEL, NUMBER, TEXT, STATEMENT],
    procedures: "f",
};

const TOP_LEVEL: Sort = Sort {
    name: 'T',
    leaves: &["Print {i}"],
    rules: &[
        "{s}",
        "{s}\nPrint {$m}",
        "Dim {0} = {i}{0=m}",
        "Dim {0}(4){0=v}",
        "Dim {0}(4) As Byte{0=v}",
        "Dim {0}(4) = (3, 200, -1, {i}){0=v}",
        "Dim {0}(2, 2){0=g}",
        "+{0}:\nData 5, 300\nRestore {0}\nRead {$m}, {$m}",
        "Const {0}() = (9, 0, 255, 4){0=k}",
        "Dim {0} As Integer = {i}{0=m}",
        "Function {0}({1} As Integer, {2}) As Integer{1:m}{2:m}\n{s}\n{0} = {i}\nIf {i} Then Exit Function\n{0} = {i}\nEnd Function{-}\nPrint {0}({i}, 1){0=f}",
        "Sub {0}({1}, {2}){1:m}{2:m}\n{s}\nIf {i} Then Return {i}\n{s}\n{0} = {i}\nEnd Sub{-}\nPrint {0}({i}, 1){0=f}",
        "Sub {0}({1}, {2}){1:c}{2:m}{*}\nIf {1} < 1 Or {1} > 4 Then Return {i}\n{s}\nIf {i} Then Return {0}({1} - 1, {i})\nReturn {i} + {0}({1} - 1, {2})\nEnd Sub\nPrint {0}(3, 2){0=f}",
    ],
};

const NUMBER: Sort = Sort {
    name: 'i',
    leaves: &[
        "0",
        "1",
        "2",
        "(-1)",
        "7",
        "200",
        "16383",
        "(-16384)",
        "16384",
        "1073741824",
        "2147483647",
        "{$c}",
        "{$c}",
        "{$c}",
        "{$c}",
        "{$m}",
        "{$m}",
        "{$m}",
        "{$m}",
        "{$m}",
        "{$m}",
        "{$m}",
    ],
    rules: &[
        "({i} + {i})",
        "({i} + {i})",
        "({i} - {i})",
        "({i} * {i})",
        "(-{i})",
        "({i} \\ ({i} Or 1))",
        "({i} Mod 8)",
        "({i} And {i})",
        "({i} Xor {i})",
        "(Not {i})",
        "({i} Shl ({i} And 15))",
        "({i} Shr 2)",
        "({i} < {i})",
        "({i} >= {i})",
        "({i} = {i})",
        "({i} <> {i} And {i} <= {i})",
        "Iif({i}, {i}, {i})",
        "{$v}({i} And 3)",
        "{$f}({i}, {i})",
        "{$f}({i}, {i})",
        "{$g}({i} And 1, {i} And 1)",
        "{$k}({i} And 3)",
        "({i} >>> ({i} And 31))",
        "Abs({i})",
        "Sgn({i})",
        "Min({i}, {i})",
        "+Len({t})",
        "+({t} < {t})",
        "+Instr({t}, {t})",
        "+((({i} And 1023) / 4 + 0.25) \\ 1)",
    ],
};

const TEXT: Sort = Sort {
    name: 't',
    leaves: &["\"\"", "\"a\"", "\" Ab 12\""],
    rules: &[
        "({t} + {t})",
        "Left$({t}, {i} And 3)",
        "Mid$({t}, ({i} And 3) + 1, 2)",
        "UCase$({t})",
        "Trim$({t})",
        "Str$({i})",
        "Hex$({i})",
    ],
};

const STATEMENT: Sort = Sort {
    name: 's',
    leaves: &["Print {$m}", "{$m} = {$m} + 1", "Print \"-\";"],
    rules: &[
        "Print {i}; \" \"; {i}",
        "{$m} = {i}",
        "{$m} = {i}",
        "{$v}({i} And 3) = {i}",
        "{s}\n{s}",
        "If {i} Then\nDim {0} = {i}{0:m}\n{s}\nPrint {0}{-}\nElseIf {i} Then\n{s}\nElse\n{s}\nEnd If",
        "If {i} > {i} Then\n{s}\nEnd If",
        "For {0} = 1 To 3{0:c}{*}\n{s}\nNext",
        "For {0} = 4 To 0 Step -2{0:c}{*}\n{s}\nIf {i} Then Exit For\n{s}\nNext",
        "For {1} = 0 To 0\nDim {0} = 0{0:c}{*}\nDo While {0} < 3\n{0} = {0} + 1\n{s}\nLoop Until {i} > {i}\nNext",
        "For {0} = 1 To 2{0:c}{*}\nIf {i} Then GoTo {1}\n{s}\nNext{-}\n{s}\n{1}:",
        "{$g}({i} And 1, {i} And 1) = {i}",
        "Swap {$m}, {$v}({i} And 3)",
        "Select Case {i}\nCase 0, 2 To 7\n{s}\nCase Is > {i}\n{s}\nCase Else\n{s}\nEnd Select",
        "For {1} = 0 To 0\nDim {0} = 0{0:c}{*}\nWhile {0} < 2\n{0} = {0} + 1\n{s}\nIf {i} Then Exit While\nWend\nNext",
        "+Try\n{s}\nPrint 6 \\ ({i} And 1)\n{s}\nCatch\nPrint Err\n{s}\nEnd Try",
        "+On Error Skip\n{$m} = 6 \\ ({i} And 1)",
        "+Print {t}, {i}",
        "+Print ({i} And 255) / 8",
    ],
};
