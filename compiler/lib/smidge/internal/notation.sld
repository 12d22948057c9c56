;;; How characters, strings and symbols are spelled in data that can be read back.
(define-library (smidge internal notation)
  (import (scheme base) (scheme char) (smidge primitives) (smidge internal printer))
  (export %put-readable %character-named %unescape %delimiter?)
  (begin
    (define named-characters " \n\t\r\x0;\a\b\x7f;\x1b;")
    (define names #("space" "newline" "tab" "return" "null" "alarm" "backspace" "delete" "escape"))
    (define escaped-characters "\n\t\r\a\b")
    (define escapes "ntrab")

    (define (position char chars)
      (let loop ((index (string-length chars)))
        (and (%> index 0)
             (let ((index (%subtract index 1)))
               (if (eq? char (string-ref chars index)) index (loop index))))))

    (define (translate char from to)
      (let ((index (position char from)))
        (and index (string-ref to index))))

    ;; The character that a backslash and `letter` stand for, if any.
    (define (%unescape letter) (translate letter escapes escaped-characters))

    (define (%character-named name)
      (let loop ((index 0))
        (cond ((%= index (vector-length names)) #f)
              ((string=? name (vector-ref names index)) (string-ref named-characters index))
              (else (loop (%add index 1))))))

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
      (cond ((position char named-characters)
             => (lambda (index) (%put (vector-ref names index) sink)))
            ((control? char) (put-code char sink))
            (else (%put char sink))))

    (define (put-quoted text delimiter sink)
      (%put delimiter sink)
      (string-for-each
       (lambda (char)
         (when (or (control? char) (eq? char delimiter) (eq? char #\\))
           (%put #\\ sink))
         (cond ((not (control? char)) (%put char sink))
               ((translate char escaped-characters escapes) => (lambda (letter) (%put letter sink)))
               (else (put-code char sink) (%put #\; sink))))
       text)
      (%put delimiter sink))

    (define (%delimiter? char)
      (or (char<=? char #\space) (position char "()[]\";|")))

    (define (needs-bars? name)
      (or (%= (string-length name) 0)
          (misleading-start? name)
          (let loop ((index 0))
            (and (%< index (string-length name))
                 (let ((char (string-ref name index)))
                   (or (%delimiter? char)
                       (position char "'`,\\")
                       (cond-expand (large (or (control? char) (char-whitespace? char))) (else #f))
                       (loop (%add index 1))))))))

    ;; Whether the name could be taken for a number, the dot or # syntax.
    (define (misleading-start? name)
      (let ((first (string-ref name 0)))
        (or (position first "#0123456789")
            (if (%= (string-length name) 1)
                (eq? first #\.)
                (and (position first "+-.")
                     (cond-expand
                       (large (numeric-tail? (string-downcase (string-copy name 1))))
                       (else (position (string-ref name 1) "0123456789"))))))))

    (define (numeric-tail? tail)
      (let ((size (string-length tail)))
        (or (char<=? #\0 (string-ref tail 0) #\9)
            (string=? tail "i")
            (and (%> size 1) (eq? (string-ref tail 0) #\.) (char<=? #\0 (string-ref tail 1) #\9))
            (and (%> size 4) (member (substring tail 0 5) '("inf.0" "nan.0"))))))))
