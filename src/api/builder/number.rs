//! From a float to the exact number that it stands for.

/// The relative error that a few operations on floats leave.
const NOISE: f64 = 1e-14;

/// Enough for thirds, and for millimetres as inches. With a larger one, irrational numbers would pass for fractions.
const MAX_DENOMINATOR: u32 = 1000;

/// A decimal with at most this many digits is meant as it is.
const PLAIN_DIGITS: usize = 12;

/// `number`, which is finite, as a spec writes it.
pub(super) fn spell(number: f64) -> String {
    // Adding 0 drops the sign of -0.
    let cleaned = format!("{number:.13e}").parse::<f64>().unwrap_or(number) + 0.0;
    let decimal = cleaned.to_string();
    if decimal.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count() <= PLAIN_DIGITS {
        return decimal;
    }
    let fraction = |denominator: u32| {
        let numerator = number * f64::from(denominator);
        let is_whole = (numerator - numerator.round()).abs() <= NOISE * numerator.abs();
        is_whole.then(|| format!("{}/{denominator}", numerator.round()))
    };
    match number.fract() == 0.0 {
        true => number.to_string(),
        false => (2..=MAX_DENOMINATOR).find_map(fraction).unwrap_or(decimal),
    }
}

#[cfg(test)]
mod tests {
    use super::spell;

    #[test]
    fn noise_is_dropped_and_nothing_else() {
        for (number, text) in [
            (2440.0, "2440"),
            (-0.0, "0"),
            (-2.5, "-2.5"),
            (0.1 + 0.2, "0.3"),
            (23.625 * 25.4, "600.075"),
            (1000.0 / 3.0, "1000/3"),
            (600.0 / 25.4, "3000/127"),
            (333.33333333, "333.33333333"),
            (123_456_789_012_345.0, "123456789012345"),
            (2f64.sqrt(), "1.4142135623731"),
        ] {
            assert_eq!(spell(number), text);
        }
    }
}
