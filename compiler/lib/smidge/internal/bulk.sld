;;; Choosing between the VM's instruction for many items and a loop.
(define-library (smidge internal bulk)
  (import (smidge internal binary))
  (export %in-bulk %same-chars %chars-before)
  (begin
    ;; `at-once` where the board has the instruction. That leaves the fast path, so for a few items
    ;; `in-turn` is quicker.
    (define-syntax %in-bulk
      (syntax-rules ()
        ((_ count at-once in-turn)
         (cond-expand
           (bulk (if (< count (cond-expand (large 8) (else 40))) in-turn at-once))
           (else in-turn)))))

    ;; How many characters two strings are sure to open with alike. A loop goes on from there.
    (define-syntax %same-chars
      (syntax-rules ()
        ((_ a b)
         (cond-expand
           (bulk (let* ((size (%string-length a))
                        (size (if (< (%string-length b) size) (%string-length b) size)))
                   (%in-bulk size (%match-chars a 0 b 0 size) 0)))
           (else 0)))))

    ;; An index from `start` to `end` before which `text` is sure to have neither character.
    (define-syntax %chars-before
      (syntax-rules ()
        ((_ text start end first second)
         (%in-bulk (- end start)
                   (+ start (%search-chars text start first second (- end start)))
                   start))))))
