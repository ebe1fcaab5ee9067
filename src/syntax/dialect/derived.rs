//! Unicode's properties that the engines have and the tables of `regex-syntax` lack, as classes in
//! our own syntax. `tests/dialects/properties.rs` holds them to the engines.

/// The script `Unknown`.
pub(super) const NO_SCRIPT: &str = r"[\p{Cn}\p{Co}]";

/// `Changes_When_NFKC_Casefolded`: what case folding changes, what is ignorable, and what NFKC
/// changes. To be few, the ranges of the last reach over the others and over unassigned codes.
pub(super) const CHANGES_WHEN_NFKC_CASEFOLDED: &str = concat!(
    r"[\p{CWCF}\p{DI}[\P{Cn}&&[",
    r"\xA0\xA8\xAA\xAF\xB2-\xB4\xB8-\xBA\xBC-\xBE\u0133\u0140\u01C6-\u01CC\u01F3\u02B0-\u02B8",
    r"\u02D8-\u02DD\u02E0-\u02E4\u0340\u0341\u0343\u0344\u0374\u037A\u037E-\u0387\u03D2-\u03D4",
    r"\u03F2\u0675-\u0678\u0958-\u095F\u09DC-\u09DF\u0A33\u0A36\u0A59-\u0A5B\u0A5E\u0B5C\u0B5D",
    r"\u0E33\u0EB3\u0EDC\u0EDD\u0F0C\u0F43\u0F4D\u0F52\u0F57\u0F5C\u0F69\u0F73\u0F75-\u0F79\u0F81",
    r"\u0F93\u0F9D\u0FA2\u0FA7\u0FAC\u0FB9\u10FC\u1D2C-\u1D2E\u1D30-\u1D3A\u1D3C-\u1D4D",
    r"\u1D4F-\u1D6A\u1D78\u1D9B-\u1DBF\u1F71\u1F73\u1F75\u1F77\u1F79\u1F7B\u1F7D\u1FBD-\u1FC1",
    r"\u1FCD-\u1FCF\u1FD3\u1FDD-\u1FDF\u1FE3\u1FED-\u1FEF\u1FFD-\u200A\u2011\u2017\u2024-\u2026",
    r"\u202F\u2033\u2034\u2036\u2037\u203C\u203E\u2047-\u2049\u2057\u205F-\u209C\u20A8",
    r"\u2100-\u2103\u2105-\u2107\u2109-\u2113\u2115\u2116\u2119-\u211D\u2120-\u2122\u2124\u2128",
    r"\u212C\u212D\u212F-\u2139\u213B-\u2140\u2145-\u2149\u2150-\u217F\u2189\u222C\u222D",
    r"\u222F\u2230\u2329\u232A\u2460-\u24EA\u2A0C\u2A74-\u2A76\u2ADC\u2C7C\u2C7D\u2D6F\u2E9F",
    r"\u2EF3-\u2FD5\u3000\u3036\u3038-\u303A\u309B\u309C\u309F\u30FF\u3131-\u318E\u3192-\u319F",
    r"\u3200-\u3247\u3250-\u327E\u3280-\u33FF\uA69C\uA69D\uA770\uA7F2-\uA7F4\uA7F8\uA7F9",
    r"\uAB5C-\uAB5F\uAB69\uF900-\uFA0D\uFA10\uFA12\uFA15-\uFA1E\uFA20\uFA22\uFA25\uFA26",
    r"\uFA2A-\uFB1D\uFB1F-\uFBB1\uFBD3-\uFD3D\uFD50-\uFDC7\uFDF0-\uFDFC\uFE10-\uFE19\uFE30-\uFE44",
    r"\uFE47-\uFE72\uFE74-\uFFEE\u{10781}-\u{107BA}\u{1CCD6}-\u{1CCF9}\u{1D15E}-\u{1D164}",
    r"\u{1D1BB}-\u{1D1C0}\u{1D400}-\u{1D7FF}\u{1E030}-\u{1E06D}\u{1EE00}-\u{1EEBB}",
    r"\u{1F100}-\u{1F10A}\u{1F110}-\u{1F12E}\u{1F130}-\u{1F14F}\u{1F16A}-\u{1F16C}\u{1F190}",
    r"\u{1F200}-\u{1F251}\u{1FBF0}-\u{1FBF9}\u{2F800}-\u{2FA1D}",
    "]]]",
);

/// The scripts that Unicode 17 added, which Node has.
pub(super) fn new_script(name: &str) -> Option<&'static str> {
    Some(match name {
        "Berf" | "Beria_Erfe" => r"[\u{16EA0}-\u{16EB8}\u{16EBB}-\u{16ED3}]",
        "Sidt" | "Sidetic" => r"[\u{10940}-\u{10959}]",
        "Tayo" | "Tai_Yo" => r"[\u{1E6C0}-\u{1E6DE}\u{1E6E0}-\u{1E6F5}\u{1E6FE}\u{1E6FF}]",
        "Tols" | "Tolong_Siki" => r"[\u{11DB0}-\u{11DDB}\u{11DE0}-\u{11DE9}]",
        _ => return None,
    })
}
