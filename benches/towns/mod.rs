//! Drawn towns of sites and clients.

use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const CLIENTS_PER_SITE: usize = 20;

/// The positions in metres of the sites and then the clients, with a site to a square kilometre. Half of
/// them lie in a few districts, and the rest anywhere.
pub fn points(random: &mut Random, sites: usize) -> Vec<[f64; 2]> {
    let side = 1_000.0 * (sites as f64).sqrt();
    let districts = [(); 6].map(|()| [(); 2].map(|()| random.random_range(0.2..0.8)));
    let point = |number: usize| match districts.get(number % 12) {
        Some(middle) => {
            middle.map(|at| side * (at + 0.2 * (random.random::<f64>() - random.random::<f64>())))
        }
        None => [(); 2].map(|()| side * random.random::<f64>()),
    };
    (0..(1 + CLIENTS_PER_SITE) * sites).map(point).collect()
}
