//! The numbers that flags take.

use super::failure::Failure;

pub(super) fn amount(word: &str) -> Result<f64, &'static str> {
    let amount = word.trim().parse().ok().filter(|amount| (0.0..f64::INFINITY).contains(amount));
    // Adding zero drops the sign of -0.
    amount.map(|amount| amount + 0.0).ok_or("expected a number that is finite and not negative")
}

/// The numerator and the denominator of a decimal or of `a/b`, exactly.
pub(super) fn ratio(flag: &str, word: &str) -> Result<(usize, usize), Failure> {
    let ratio = || -> Option<(usize, usize)> {
        if let Some((numerator, denominator)) = word.split_once('/') {
            return Some((numerator.trim().parse().ok()?, denominator.trim().parse().ok()?));
        }
        let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: usize = format!("{whole}{decimals}").parse().ok()?;
        let shift = exponent.parse::<i32>().ok()?.checked_sub(decimals.len().try_into().ok()?)?;
        let power = 10usize.checked_pow(shift.unsigned_abs())?;
        Some(if shift < 0 { (digits, power) } else { (digits.checked_mul(power)?, 1) })
    };
    ratio().ok_or_else(|| {
        format!("{flag} {word} is not allowed: it must be a decimal of at most 18 digits or a ratio such as 1/3, and not negative").into()
    })
}
