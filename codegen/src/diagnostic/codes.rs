//! The kinds of fault. A code keeps its number and its meaning for good.

macro_rules! codes {
    ($($name:ident = $id:literal: $title:literal,)+) => {
        /// A kind of fault in a spec.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $(#[doc = $title] $name,)+
        }

        impl Code {
            /// Every code, in order.
            pub const ALL: &[Self] = &[$(Self::$name,)+];

            /// The code as it is printed, such as `E0301`.
            pub fn id(self) -> &'static str {
                match self {
                    $(Self::$name => $id,)+
                }
            }

            /// What the code means, in a few words.
            pub fn title(self) -> &'static str {
                match self {
                    $(Self::$name => $title,)+
                }
            }
        }
    };
}

codes! {
    Unreadable = "E0001": "A file cannot be read",
    Syntax = "E0002": "The text is not one YAML document",
    RepeatedKey = "E0003": "A key is repeated",
    Limit = "E0004": "A size limit is exceeded",
    Version = "E0005": "The format version is missing or unknown",
    ExtendsCycle = "E0006": "Files extend each other in a circle",

    UnknownKey = "E0101": "A key is unknown",
    MissingKey = "E0102": "A required key is missing",
    BadValue = "E0103": "A value has the wrong form",
    BadNumber = "E0104": "A number is ambiguous, malformed or out of range",
    BadBits = "E0105": "Bit positions are ambiguous or malformed",
    Conflict = "E0106": "Two keys cannot stand together",

    UnknownName = "E0201": "A name refers to nothing",
    AmbiguousName = "E0202": "A name refers to several things",
    BadName = "E0203": "A name cannot become an identifier",
    NameCollision = "E0204": "Two names collide in an output",

    FieldOverlap = "E0301": "Two fields share a bit",
    BitsOutside = "E0302": "Bits lie outside their register",
    UnequalSides = "E0303": "The sides of a field differ in width",
    WrongDirection = "E0304": "A field needs a direction that its register lacks",
    AddressOverlap = "E0305": "Two registers share an address",
    AddressOutside = "E0306": "A register lies outside the address space",

    ResetTooWide = "E0401": "A reset value is wider than its register",
    ResetForbidden = "E0402": "A reset value holds a forbidden code",
    CodeTooWide = "E0403": "A code does not fit its field",
    CodeOverlap = "E0404": "Two values share a code",
    BadScale = "E0405": "A scale cannot be converted both ways",

    UnsatisfiableRule = "E0501": "Nothing can satisfy a rule",
    UnsatisfiableVariant = "E0502": "Nothing can satisfy a variant",
    OrderCycle = "E0503": "The write order has a cycle",
    BadKey = "E0504": "A register cannot serve as a key or a latch",
    BadView = "E0505": "A shadow could not follow a view or a reset value",
    BrokenProcedure = "E0506": "A procedure must break a rule",

    EightBitAddress = "E0601": "An I2C address has eight bits",
    NeedsBurst = "E0602": "A register needs a burst that the bus lacks",
    FlagClash = "E0603": "A bus flag or mask destroys an address",
    BadPaging = "E0604": "A page cannot be selected",
    BadFrame = "E0605": "A frame is malformed",
    Uncarried = "E0606": "A frame cannot carry what is sent with it",

    LegacyEncoding = "W0001": "A file is not in Unicode",
    UnusedAccept = "W0101": "There is no such warning to accept",
    HexOrUnit = "W0102": "A hexadecimal number looks like a quantity",
    ClearedByChange = "W0301": "Changing a setting clears a flag",
    TriggerReset = "W0401": "A trigger is not 0 after a reset",
    SpentKey = "W0501": "A key is spent before a reset",
    ReservedAddress = "W0601": "An I2C address is reserved",
    NoDirectionFlag = "W0602": "An SPI read looks like a write",
    NarrowMask = "W0603": "The address mask drops a bit that no flag uses",
    TornRead = "W0604": "A changing field is read in parts",
    PageBits = "W0605": "The page register has bits of unknown value",
}

impl Code {
    /// Whether a spec with this fault still compiles.
    pub fn is_warning(self) -> bool {
        self.id().starts_with('W')
    }

    /// The part of a spec whose `accept` holds this warning back, if any can.
    pub fn owner(self) -> Option<&'static str> {
        match self {
            Self::HexOrUnit => Some("the field, rule or variant that has the number"),
            Self::TriggerReset | Self::TornRead => Some("the field"),
            Self::ClearedByChange | Self::SpentKey | Self::PageBits => Some("the register"),
            Self::ReservedAddress => Some("the I2C bus"),
            Self::NoDirectionFlag | Self::NarrowMask => Some("the SPI bus"),
            _ => None,
        }
    }
}
