//! The types of what passes between a program and a register or an SVC.

macro_rules! types {
    ($($variant:ident $name:literal $doc:literal;)*) => {
        /// The type of an argument or of a value.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Type {
            /// Whatever the program or the firmware likes.
            #[default]
            Any,
            $(#[doc = $doc] $variant,)*
        }

        impl Type {
            /// Every type.
            pub const ALL: &[Self] = &[Self::Any, $(Self::$variant),*];

            /// Its name in board files.
            pub const fn name(self) -> &'static str {
                match self {
                    Self::Any => "any",
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

types! {
    Plain "plain" "A value that is a number, a boolean or nothing. As an argument, anything.";
    Nothing "nothing" "The value of an SVC that gives none.";
    Boolean "boolean" "A flag or a level. As an argument, false and 0 are false and all else is true.";
    Integer "integer" "An integer. BASIC rounds a float to one.";
    Float "float" "A float. An integer will do as an argument.";
    Number "number" "An integer or a float.";
    String "string" "A string.";
    Bytes "bytes" "A bytevector. As an argument, any array or string that is only read.";
    Buffer "buffer" "An argument that is an array, which the SVC fills with integers.";
    Floats "floats" "An argument that is a vector, which the SVC fills with any numbers.";
    List "list" "A value that is a list.";
    Procedure "procedure" "An argument that the firmware keeps, to call it back.";
}

impl Type {
    /// The type called `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.name() == name)
    }

    /// Whether an argument can have this type.
    pub const fn can_be_taken(self) -> bool {
        !matches!(self, Self::Nothing | Self::List)
    }

    /// Whether a value can have this type.
    pub const fn can_be_given(self) -> bool {
        !matches!(self, Self::Buffer | Self::Floats | Self::Procedure)
    }
}
