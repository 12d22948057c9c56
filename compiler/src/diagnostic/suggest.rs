//! Guesses which name a misspelt one was meant to be.

/// The candidate that is fewest slips of the hand from `name`, if any is near. Case is no slip, and
/// the answer does not depend on the candidates' order.
pub fn closest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let wanted = name.to_lowercase();
    let allowed = match wanted.chars().count() {
        0..2 => 0,
        2..6 => 1,
        6..12 => 2,
        _ => 3,
    };
    candidates
        .into_iter()
        .filter(|candidate| {
            candidate.as_ref() != name && candidate.as_ref().len().abs_diff(name.len()) <= allowed
        })
        .map(|candidate| {
            (strsim::osa_distance(&wanted, &candidate.as_ref().to_lowercase()), candidate)
        })
        .filter(|(distance, _)| *distance <= allowed)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn only_near_names_are_offered() {
        let names = ["display", "define", "y", "$tick"];
        assert_eq!(closest("dispaly", names), Some("display"));
        assert_eq!(closest("$TICK", names), Some("$tick"));
        assert_eq!(closest("yy", names), Some("y"));
        assert_eq!(closest("x", names), None);
        assert_eq!(closest("frobnicate", names), None);
    }
}
