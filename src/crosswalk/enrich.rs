//! What can be worked out from a record. It is added beside the cataloguer's text.

use crate::{
    profile::Profile,
    record::{Field, Finding},
};

/// Completes and orders the fields, and returns what a cataloguer should know about them.
pub fn examine(profile: &Profile, fields: &mut Vec<Field>) -> Vec<Finding> {
    let mut findings = Vec::new();
    profile.arrange(fields);
    profile.validate(fields, &mut findings);
    findings
}
