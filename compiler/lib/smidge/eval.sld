;;; What a REPL needs of `eval` beyond the report.

(define-library (smidge eval)
  (re-export (only (smidge internal evaluator) set-evaluator-poll!)))
