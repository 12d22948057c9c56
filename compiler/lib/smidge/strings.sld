;;; Taking text apart into fields or words.
(define-library (smidge strings)
  (import (smidge internal binary) (only (scheme base) reverse substring)
          (only (srfi 13) string-contains))
  (export string-split)
  (begin
    ;; This and `words` work from the end, so that the list comes out in order.
    (define (fields text separator)
      (let loop ((start (%string-length text)) (end (%string-length text)) (found '()))
        (if (and (> start 0)
                 (let ((char (%string-ref text (- start 1))))
                   (not (if (%char? separator) (%eqv? char separator) (separator char)))))
            (loop (- start 1) end found)
            (let ((found (cons (substring text start end) found)))
              (if (eq? start 0) found (loop (- start 1) (- start 1) found))))))

    (define (fields-between text separator)
      (when (eq? (%string-length separator) 0) (out-of-range separator))
      (let loop ((start 0) (found '()))
        (let* ((end (string-contains text separator start))
               (found (cons (substring text start (or end (%string-length text))) found)))
          (if end (loop (+ end (%string-length separator)) found) (reverse found)))))

    ;; Spaces and control characters part the words.
    (define (words text)
      (let loop ((start (%string-length text)) (end (%string-length text)) (found '()))
        (if (and (> start 0) (> (%char->integer (%string-ref text (- start 1))) 32))
            (loop (- start 1) end found)
            (let ((found (if (< start end) (cons (substring text start end) found) found)))
              (if (eq? start 0) found (loop (- start 1) (- start 1) found))))))

    (define string-split
      (case-lambda
        ((text) (words text))
        ((text separator)
         (if (%string? separator) (fields-between text separator) (fields text separator)))))))
