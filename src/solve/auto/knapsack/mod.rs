//! Dynamic programming over guillotine cuts (Gilmore and Gomory 1966), and the two searches that build on it.

mod best_first;
pub(super) mod bounded;
mod multipliers;
mod pallet;
mod ruler;
mod table;
pub(super) mod unbounded;
