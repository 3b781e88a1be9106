//! The protocol's own errors. They are answers, sent under HTTP 200, unlike a fault of the server.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    BadArgument,
    BadResumptionToken,
    BadVerb,
    CannotDisseminateFormat,
    IdDoesNotExist,
    NoMetadataFormats,
    NoRecordsMatch,
    NoSetHierarchy,
}

#[derive(Debug, PartialEq)]
pub struct ProtocolError {
    pub code: Code,
    pub message: String,
}

impl Code {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::BadArgument => "badArgument",
            Self::BadResumptionToken => "badResumptionToken",
            Self::BadVerb => "badVerb",
            Self::CannotDisseminateFormat => "cannotDisseminateFormat",
            Self::IdDoesNotExist => "idDoesNotExist",
            Self::NoMetadataFormats => "noMetadataFormats",
            Self::NoRecordsMatch => "noRecordsMatch",
            Self::NoSetHierarchy => "noSetHierarchy",
        }
    }

    pub fn because(self, message: impl Into<String>) -> ProtocolError {
        ProtocolError { code: self, message: message.into() }
    }
}

/// Why a verb has no result.
pub enum Failure {
    Protocol(Vec<ProtocolError>),
    Internal(anyhow::Error),
}

impl From<ProtocolError> for Failure {
    fn from(error: ProtocolError) -> Self {
        Self::Protocol(vec![error])
    }
}

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        Self::Internal(error)
    }
}
