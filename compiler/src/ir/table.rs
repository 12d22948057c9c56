//! Tables by variable or by label. Neighbours in a program have neighbouring numbers, so in a large
//! one these stay in the processor's cache where a hash table would not.

use super::Var;

/// The item at `index`, for which `items` grows by `blank` ones if need be.
#[inline]
pub fn entry<T: Copy>(items: &mut Vec<T>, index: u32, blank: T) -> &mut T {
    #[cold]
    fn grow<T: Copy>(items: &mut Vec<T>, length: usize, blank: T) {
        items.resize(length, blank);
    }
    let index = index as usize;
    if index >= items.len() {
        grow(items, index + 1, blank);
    }
    &mut items[index]
}

/// Something for each of some variables.
pub struct Table<T> {
    /// For each variable, its index among the items or else `ABSENT`.
    places: Vec<u32>,
    items: Vec<Option<T>>,
}

const ABSENT: u32 = u32::MAX;

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { places: Vec::new(), items: Vec::new() }
    }
}

impl<T> Table<T> {
    pub fn get(&self, var: Var) -> Option<&T> {
        self.items.get(self.place(var))?.as_ref()
    }

    pub fn contains(&self, var: Var) -> bool {
        self.get(var).is_some()
    }

    pub fn get_mut(&mut self, var: Var) -> Option<&mut T> {
        let place = self.place(var);
        self.items.get_mut(place)?.as_mut()
    }

    pub fn insert(&mut self, var: Var, item: T) {
        let place = entry(&mut self.places, var.0, ABSENT);
        if *place == ABSENT {
            *place = self.items.len() as u32;
            self.items.push(None);
        }
        self.items[*place as usize] = Some(item);
    }

    pub fn remove(&mut self, var: Var) -> Option<T> {
        let place = self.place(var);
        self.items.get_mut(place)?.take()
    }

    fn place(&self, var: Var) -> usize {
        *self.places.get(var.0 as usize).unwrap_or(&ABSENT) as usize
    }
}

impl<T> FromIterator<(Var, T)> for Table<T> {
    fn from_iter<I: IntoIterator<Item = (Var, T)>>(pairs: I) -> Self {
        let mut table = Self::default();
        pairs.into_iter().for_each(|(var, item)| table.insert(var, item));
        table
    }
}
