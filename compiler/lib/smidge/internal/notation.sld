;;; How characters, strings and symbols are spelled in data that can be read back.
(define-library (smidge internal notation)
  (import (scheme base) (scheme char) (smidge primitives) (smidge internal printer))
  (export %put-readable %character-names %string-escapes %delimiter?)
  (begin
    (define %character-names
      '((#\space . "space") (#\newline . "newline") (#\tab . "tab") (#\return . "return")
        (#\null . "null") (#\alarm . "alarm") (#\backspace . "backspace") (#\delete . "delete")
        (#\escape . "escape")))

    (define %string-escapes
      '((#\newline . #\n) (#\tab . #\t) (#\return . #\r) (#\alarm . #\a) (#\backspace . #\b)))

    (define (%put-readable piece sink)
      (cond ((string? piece) (put-quoted piece #\" sink))
            ((char? piece) (put-character piece sink))
            ((and (symbol? piece) (needs-bars? (symbol->string piece)))
             (put-quoted (symbol->string piece) #\| sink))
            (else (%put piece sink))))

    (define (control? char)
      (cond-expand
        (large (or (char<? char #\space) (char<=? #\delete char #\x9f)))
        (else (char<? char #\space))))

    ;; Prints the code of a control character.
    (define (put-code char sink)
      (let ((code (char->integer char)))
        (%put #\x sink)
        (when (%> code 15) (%put (%shift code -4) sink))
        (%put (string-ref "0123456789abcdef" (%and code 15)) sink)))

    (define (put-character char sink)
      (%put "#\\" sink)
      (cond ((assq char %character-names) => (lambda (entry) (%put (cdr entry) sink)))
            ((control? char) (put-code char sink))
            (else (%put char sink))))

    (define (put-quoted text delimiter sink)
      (%put delimiter sink)
      (string-for-each
       (lambda (char)
         (when (or (control? char) (eq? char delimiter) (eq? char #\\))
           (%put #\\ sink))
         (cond ((not (control? char)) (%put char sink))
               ((assq char %string-escapes) => (lambda (entry) (%put (cdr entry) sink)))
               (else (put-code char sink) (%put #\; sink))))
       text)
      (%put delimiter sink))

    (define (among? char chars)
      (let loop ((index (string-length chars)))
        (and (%> index 0)
             (let ((index (%subtract index 1)))
               (or (eq? char (string-ref chars index)) (loop index))))))

    (define (%delimiter? char)
      (or (char<=? char #\space) (among? char "()\";|")))

    (define (needs-bars? name)
      (or (%= (string-length name) 0)
          (misleading-start? name)
          (let loop ((index 0))
            (and (%< index (string-length name))
                 (let ((char (string-ref name index)))
                   (or (%delimiter? char)
                       (among? char "'`,\\")
                       (cond-expand (large (or (control? char) (char-whitespace? char))) (else #f))
                       (loop (%add index 1))))))))

    ;; Whether the name could be taken for a number, the dot or # syntax.
    (define (misleading-start? name)
      (let ((first (string-ref name 0)))
        (or (among? first "#0123456789")
            (if (%= (string-length name) 1)
                (eq? first #\.)
                (and (among? first "+-.")
                     (cond-expand
                       (large (numeric-tail? (string-downcase (string-copy name 1))))
                       (else (among? (string-ref name 1) "0123456789"))))))))

    (define (numeric-tail? tail)
      (let ((size (string-length tail)))
        (or (char<=? #\0 (string-ref tail 0) #\9)
            (string=? tail "i")
            (and (%> size 1) (eq? (string-ref tail 0) #\.) (char<=? #\0 (string-ref tail 1) #\9))
            (and (%> size 4) (member (substring tail 0 5) '("inf.0" "nan.0"))))))))
