list-separator = ,{" "}
cause = { $error }: { $cause }
either = { $one } or { $other }
sentence = { $text }.
labelled = { $label }: { $text }
count-record = { $count } { $count ->
        [one] record
       *[other] records
    }
count-sample = { $count } sample { $count ->
        [one] record
       *[other] records
    }
count-more-row = { $count } more { $count ->
        [one] row
       *[other] rows
    }
count-check = { $count } { $count ->
        [one] check
       *[other] checks
    }
count-request = { $count } { $count ->
        [one] request
       *[other] requests
    }
count-write = { $count } { $count ->
        [one] write
       *[other] writes
    }
place-row = row { $number }
place-line = line { $number }
place-record = record { $number }
place-in-sheet = sheet "{ $sheet }", { $place }
place-in-file = { $file }, { $place }
none = none
kind-crosswalk = crosswalk
kind-element = element
kind-format = format
kind-key = key
kind-profile = profile
kind-setting = setting
kind-source = source
kind-table = table
kind-transform = transform
kind-value = value
kind-variable = variable
system-not-found = { $detail }
system-permission = { $detail }
system-disk-full = { $detail }
system-address-in-use = { $detail }
system-connection = { $detail }
verbatim = { $text }
in-both-languages = { $en }
