//! An image as an array in C.

/// No text from the program or its path goes in, so none can be taken for C.
pub fn c_array(image: &[u8], name: &str) -> String {
    let line = |bytes: &[u8]| bytes.iter().map(|byte| format!(" {byte:#04x},")).collect::<String>();
    let lines: String = image.chunks(12).map(|bytes| format!("   {}\n", line(bytes))).collect();
    format!(
        "/* Made by `smidge build`. Define SMIDGE_IMAGE_ATTRIBUTES first to place the array, for\n \
         * example as PROGMEM. */\n\
         #ifndef SMIDGE_IMAGE_ATTRIBUTES\n#define SMIDGE_IMAGE_ATTRIBUTES\n#endif\n\n\
         static const unsigned char {name}[{}] SMIDGE_IMAGE_ATTRIBUTES = {{\n{lines}}};\n",
        image.len()
    )
}

/// The keywords of C and of C++, which Arduino sketches are in, and other names that cannot be used.
const RESERVED: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char \
    char8_t char16_t char32_t class co_await co_return co_yield compl concept const const_cast \
    consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum \
    explicit export extern false float for friend goto if inline int long mutable namespace new \
    noexcept not not_eq nullptr operator or or_eq private protected public register \
    reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast \
    struct switch template this thread_local throw true try typedef typeid typename typeof \
    typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq \
    main NULL PROGMEM SMIDGE_IMAGE_ATTRIBUTES";

pub fn c_identifier(text: &str) -> Result<String, &'static str> {
    let valid = text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(|one| one.is_ascii_alphanumeric() || one == '_');
    // Such names are the compiler's own, like `_Bool` and `__flash`.
    let is_reserved = text.starts_with("__")
        || text.strip_prefix('_').is_some_and(|rest| rest.starts_with(char::is_uppercase))
        || RESERVED.split_whitespace().any(|word| word == text);
    if is_reserved {
        return Err("that name has a meaning of its own in C or C++");
    }
    valid.then(|| text.into()).ok_or("use letters, digits and underscores, with no digit first")
}
