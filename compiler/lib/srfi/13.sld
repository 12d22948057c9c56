;;; SRFI 13, the string library. There are no character sets, so a criterion is a character or a
;;; predicate. The "shared" names copy.
(define-library (srfi 13)
  (import (rename (scheme base) (string-map map-strings) (string-for-each walk-strings))
          (rename (scheme char) (string-upcase all-upcase) (string-downcase all-downcase))
          (scheme case-lambda) (smidge internal arrays) (smidge internal bulk)
          (only (smidge internal binary) fold-left out-of-range)
          (only (smidge internal strings) %string-hash))
  (re-export (only (scheme base)
                   string? make-string string string->list list->string string-length string-ref
                   string-copy string-copy! string-set! string-fill! string-append))
  (export string-null? string-every string-any string-tabulate reverse-list->string string-join
          (rename string-copy substring/shared)
          string-take string-take-right string-drop string-drop-right
          string-pad string-pad-right string-trim string-trim-right string-trim-both
          string-compare string-compare-ci string= string<> string< string> string<= string>=
          string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-hash string-hash-ci
          string-prefix-length string-suffix-length string-prefix-length-ci string-suffix-length-ci
          string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?
          string-index string-index-right string-skip string-skip-right string-count
          string-contains string-contains-ci
          string-titlecase string-upcase string-downcase
          string-titlecase! string-upcase! string-downcase! string-reverse string-reverse!
          string-concatenate (rename string-concatenate string-concatenate/shared)
          (rename string-append string-append/shared) string-concatenate-reverse
          (rename string-concatenate-reverse string-concatenate-reverse/shared)
          string-map string-map! string-fold string-fold-right string-unfold string-unfold-right
          string-for-each string-for-each-index xsubstring string-xcopy!
          string-replace string-tokenize string-filter string-delete
          string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok?
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (include "13/ranges.scm" "13/searches.scm" "13/comparisons.scm" "13/builders.scm"))
