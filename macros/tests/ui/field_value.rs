use regsmith::FieldValue;

#[derive(FieldValue)]
enum Shared {
    #[regsmith(code = 0b1x)]
    Auto,
    Manual = 3,
}

#[derive(FieldValue)]
enum Uncounted {
    #[regsmith(code = 4)]
    Given,
    Next,
    Computed = 1 << 3,
    Negative = -1,
}

#[derive(FieldValue)]
enum Disagrees {
    #[regsmith(code = 0b11x)]
    Auto = 7,
}

#[derive(FieldValue)]
enum Malformed {
    #[regsmith(code = 010)]
    Octal,
    #[regsmith(code = [])]
    Nothing,
}

#[derive(FieldValue)]
enum Holds {
    Level(u8),
}

#[derive(FieldValue)]
enum Empty {}

#[derive(FieldValue)]
struct NoEnum;

fn main() {}
