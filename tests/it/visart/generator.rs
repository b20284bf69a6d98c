//! Random sound files with every kind of group.

use fastrand::Rng;

use super::writer::{Field, Group, cycle, description, geometry, group, integers, reals};

struct Generator {
    rng: Rng,
    /// The cells of each direction that the mesh has.
    cells: Vec<i64>,
    space: i64,
    groups: Vec<Group>,
}

pub fn sound_file(seed: u64) -> Vec<Group> {
    let mut rng = Rng::with_seed(seed);
    let meshes = [
        (1, 1, 1, 100),
        (2, 2, 2, 202),
        (3, 3, 3, 300),
        (4, 1, 2, 102),
        (5, 2, 3, 270),
        (7, 1, 3, 107),
    ];
    let (indicator, dimension, space, system) = rng.choice(meshes).unwrap();
    let cells: Vec<i64> = (0..dimension).map(|_| rng.i64(2..5)).collect();
    let location = rng.choice([0, [11, 33, 77][dimension - 1], 99]).unwrap();
    let count = |direction: usize| {
        cells
            .get(direction)
            .map_or(0, |cells| cells + i64::from(location > 0))
    };
    let mut groups = description("1.30");
    groups.push(geometry(
        [indicator, 1, system],
        [count(0), count(1), count(2), location],
    ));

    let mut generator = Generator {
        rng,
        cells,
        space,
        groups,
    };
    let listed = generator.packet(true);
    for number in 1..=generator.rng.i64(1..3) {
        generator
            .groups
            .push(cycle("CYCLPOST", 8 * number, number as f64));
        generator.packet(false);
        generator
            .groups
            .push(group(16, "INDEX", [listed, 0, -1], []));
        generator.quantity(17, "BORROWED", 0, listed, None);
        generator.series(number);
    }
    generator.groups
}

impl Generator {
    /// Gives the length of the packet's list of cells.
    fn packet(&mut self, is_head: bool) -> i64 {
        let (plain, subdivided) = if is_head { (0, 0) } else { (10, 100) };
        self.field(5 + plain, 0, false);
        self.field(5 + plain, 0, true);
        let power = self.rng.i64(1..3);
        self.field(51 + subdivided, power, true);
        let count = self.list(61 + subdivided, "INDEX1", power);
        self.quantity(71 + subdivided, "FINE", 0, count, None);
        let count = self.list(6 + plain, "INDEX", 0);
        let integrals = self.rng.i64(1..25);
        self.quantity(9 + plain, "TOTALS", integrals, integrals, None);
        self.quantity(7 + plain, "LISTED", 0, count, None);
        count
    }

    fn field(&mut self, number: i64, power: i64, is_part: bool) {
        let dimension = self.cells.len();
        let location = self.rng.choice([0, 1, 10, 11, 88, 99]).unwrap();
        let order = [
            1,
            self.rng.choice([12, 21]).unwrap(),
            self.rng.choice([123, 312]).unwrap(),
        ][dimension - 1];
        let more = |direction: usize| match location {
            88 => 2,
            99 => 1,
            _ => i64::from(location == 11 && direction == 0),
        };
        let mut sizes: Vec<i64> = (0..dimension)
            .map(|at| (self.cells[at] << power) + more(at))
            .collect();
        let mut specification = vec![power, 0, 0, 0, 0, 0, 0, 0, order, location];
        if is_part {
            let first = self.rng.i64(1..=self.cells[0]);
            let last = self.rng.i64(first..=self.cells[0] << power);
            specification[1..4].copy_from_slice(&[1, first, last]);
            sizes[0] = last - first + 1;
        } else if self.rng.bool() {
            specification = vec![dimension as i64, 0, 0, 0, order, location];
        }
        let count = sizes.iter().product();
        self.quantity(number, "FIELD", count, count, Some(integers(specification)));
    }

    fn list(&mut self, number: i64, name: &'static str, power: i64) -> i64 {
        let sizes: Vec<i64> = self.cells.iter().map(|cells| cells << power).collect();
        let mut cells: Vec<i64> = (0..sizes.iter().product()).collect();
        self.rng.shuffle(&mut cells);
        cells.truncate(self.rng.usize(1..24));
        let indices = (0..sizes.len()).map(|direction| {
            let stride: i64 = sizes[..direction].iter().product();
            integers(
                cells
                    .iter()
                    .map(|cell| cell / stride % sizes[direction] + 1),
            )
        });
        self.groups
            .push(group(number, name, [cells.len() as i64, power, 0], indices));
        cells.len() as i64
    }

    fn series(&mut self, packet: i64) {
        let times = reals((1..=8).map(|step| (packet - 1) as f64 + f64::from(step) / 8.0));
        self.groups.push(group(20, "TIMEALL", [8, 0, 1], [times]));
        let cell =
            integers((0..4).map(|direction| self.cells.get(direction).copied().unwrap_or(0)));
        self.quantity(21, "PROBE", 0, 8, Some(cell));
        self.quantity(
            21,
            "POINT",
            1,
            8,
            Some([reals([0.5, 0.0, 0.0]), integers([0])].concat()),
        );
        self.quantity(21, "TOTAL", 2, 8, Some(integers([0; 4])));
    }

    fn quantity(
        &mut self,
        number: i64,
        name: &'static str,
        first: i64,
        count: i64,
        specification: Option<Vec<Field>>,
    ) {
        let components = if self.rng.bool() { self.space } else { 0 };
        let data_type = self.rng.choice([0, 1, 1, 1, 2, 3]).unwrap();
        let mut value = || match data_type {
            0 => Field::Integer(
                self.rng
                    .choice([0, 1, 2, 5, 15, -1, -9_999_999, 99_999_999])
                    .unwrap(),
            ),
            1 => Field::Real((self.rng.f64() - 0.5) * 10f64.powi(self.rng.i32(-30..30))),
            2 => Field::Name(
                self.rng
                    .choice(["WATER", "STEEL 2", "12345678", "T"])
                    .unwrap(),
            ),
            _ => Field::Logical(self.rng.bool()),
        };
        let runs: Vec<Vec<Field>> = (0..components.max(1))
            .map(|_| (0..count).map(|_| value()).collect())
            .collect();
        self.groups.push(group(
            number,
            name,
            [first, components, data_type],
            specification.into_iter().chain(runs),
        ));
    }
}
