(define-library (scheme write)
  (re-export (only (smidge internal output) display write write-shared write-simple)))
