check-failure =
    { $heading }: { $id }
      Request: { $request }
      Answer:  { $answer }
      Rule:    { $rule }
      Remedy:  { $remedy }{"\u000A"}
check-untested = Not tested, for want of anything to try it on: { $untested }.
check-counts = { $passed } passed, { $failed } failed, { $untested } not tested, in { $requests }.
check-unfinished = The check could not be finished: { $reason }.
answer-no-email = no adminEmail
answer-domain = the domain "{ $domain }" with the sample "{ $sample }"
answer-no-oai-dc = no oai_dc
answer-no-schema = something that is no XML schema
answer-no-formats = HTTP { $status } without ListMetadataFormats
answer-not-compressed = no { $encoding }, though it was asked for
answer-not-listed = { $identifier }, which ListIdentifiers lacks
answer-repeated = { $identifier } a second time
answer-cursor = cursor="{ $cursor }" after { $count } records
answer-other-records = other records than the first time
answer-no-token = no resumptionToken element
answer-short-list = the end of the list after { $came } of { $size } records
answer-old-token = a token that it gave before
answer-header = "{ $identifier }" with the datestamp "{ $datestamp }"
answer-deleted = { $identifier } as deleted, though deletedRecord is no
answer-token-without = a token without it
answer-no-set = no set
answer-set = the set "{ $spec }"
answer-not-in-set = { $identifier }, which is not in the set
answer-members-missed = { $response }, though the set has members
answer-only-deleted = deleted records only
answer-not-bare = a record with metadata, or one not marked as deleted
answer-list-without = a list without { $identifier }
answer-no-record = no record
answer-record = { $identifier } of { $datestamp }
answer-record-of = a record of { $datestamp }
answer-page-size = { $count } records
answer-deleted-with-metadata = is deleted and has metadata
answer-no-such-element = has no such element
answer-lacks = has no dc:{ $name }
answer-has-none = has none
answer-has = has "{ $text }"
answer-too-long = has a longer { $tag }
answer-no-error = a response to { $name }, with no error
answer-error = the error { $codes }
check-requests-spent = the check has sent its { $count } requests
check-busy = the provider is busy, and asks for a wait of { $wait } s
answer-none = none: { $error }
check-too-many-elements = a response has more elements than the check can read
answer-no-declaration = no XML declaration
answer-not-utf8 = byte { $position } is not UTF-8
answer-root = the root <{ $tag }> in the namespace "{ $namespace }"
answer-elements = the elements { $names }
answer-response-date = responseDate "{ $text }", at { $now }
check-failed = FAILED
check-advice = Advice
check-ready = { $url } is ready to be registered.
check-not-ready = { $url } is not ready to be registered.
answer-about = { $identifier } { $what }
