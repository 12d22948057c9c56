;;; Small files of forms in the board's settings, which outlast a reset.
;;;
;;; A file is a chain of blocks that holds its name and then its forms, as text that ends in a zero.
;;; A block's first byte says whether a file starts there and its second is the next block; one
;;; that no file leads to is free. A file is marked only when it is whole, and the one that it
;;; replaces is unmarked after that. A power cut may so leave two of one name: the one in the lower
;;; block counts, and is unmarked last, so that the other never comes to light.

(define-library (flash-files)
  (export save for-each-form delete names)
  (import (scheme base) (scheme read) (scheme write) (smidge board) (smidge ports))
  (begin
    (define block-size 64)
    (define block-count 48)
    (define first-text-byte 2)
    (define starts-file 1)
    (define none 255)

    (define (block-ref block offset) (setting-ref (+ (* block block-size) offset)))
    (define (block-set! block offset byte) (setting-set! (+ (* block block-size) offset) byte))
    (define (next-block block) (block-ref block 1))

    (define (starts)
      (do ((block (- block-count 1) (- block 1))
           (found '() (if (= (block-ref block 0) starts-file) (cons block found) found)))
          ((< block 0) found)))

    ;; A procedure that gives a free block at each call.
    (define (block-supply)
      (let ((taken (make-bytevector block-count 0)))
        (define (free? block) (and (< block block-count) (= (bytevector-u8-ref taken block) 0)))
        (for-each (lambda (start)
                    (do ((block start (next-block block))) ((not (free? block)))
                      (bytevector-u8-set! taken block 1)))
                  (starts))
        (lambda ()
          (do ((block 0 (+ block 1)))
              ((free? block) (bytevector-u8-set! taken block 1) block)
            (when (= block block-count) (error "no room for the file"))))))

    (define (open-blocks block)
      (define offset first-text-byte)
      (define (next-byte)
        (when (= offset block-size)
          (set! block (next-block block))
          (set! offset first-text-byte))
        (let ((byte (block-ref block offset)))
          (cond ((= byte 0) (eof-object))
                (else (set! offset (+ offset 1)) byte))))
      (utf8-port (make-binary-input-port next-byte)))

    ;; Another program may have left anything in the settings.
    (define (name-at block) (guard (unreadable (else #f)) (read (open-blocks block))))

    (define (names)
      (let loop ((all (map name-at (starts))))
        (cond ((null? all) all)
              ((member (car all) (cdr all)) (loop (cdr all)))
              (else (cons (car all) (loop (cdr all)))))))

    (define (find name)
      (let loop ((blocks (starts)))
        (cond ((null? blocks) (error "no such file" name))
              ((equal? (name-at (car blocks)) name) (car blocks))
              (else (loop (cdr blocks))))))

    (define (unmark-others name kept)
      (for-each (lambda (block)
                  (when (and (not (eqv? block kept)) (equal? (name-at block) name))
                    (block-set! block 0 none)))
                (reverse (starts))))

    (define (delete name)
      (find name)
      (unmark-others name #f))

    (define (save name forms)
      (define supply (block-supply))
      (define start (supply))
      (define block start)
      (define offset first-text-byte)
      (define (put-byte byte)
        (when (= offset block-size)
          (let ((next (supply)))
            (block-set! block 1 next)
            (set! block next)
            (set! offset first-text-byte)))
        (block-set! block offset byte)
        (set! offset (+ offset 1)))
      (let ((port (utf8-port (make-binary-output-port put-byte))))
        (for-each (lambda (form) (write form port) (newline port)) (cons name forms)))
      (put-byte 0)
      (block-set! block 1 none)
      (block-set! start 0 starts-file)
      (unmark-others name start))

    (define (for-each-form name procedure)
      (let ((port (open-blocks (find name))))
        (read port)
        (do ((form (read port) (read port))) ((eof-object? form))
          (procedure form))))))
