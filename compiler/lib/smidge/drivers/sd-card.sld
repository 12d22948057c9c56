;;; An SD card with FAT16 or FAT32, on the SPI bus. Once it is mounted, (scheme file) works on it.
;;;
;;; The everyday names for ports are here too, so that BASIC needs one `Import`.
(define-library (smidge drivers sd-card)
  (import (scheme base) (scheme case-lambda) (smidge ports) (smidge internal card files)
          (only (smidge internal card folders) set-clock!) (only (smidge internal volume) %use-card!))
  (re-export (only (scheme file)
                   open-input-file open-output-file open-binary-input-file open-binary-output-file
                   file-exists? delete-file)
             (only (scheme base)
                   read-line read-u8 write-string write-u8 newline flush-output-port close-port
                   eof-object?))
  (export mount-sd-card open-append-file open-binary-append-file sd-card-files
          (rename card-file-size sd-card-file-size) (rename set-clock! sd-card-clock!))
  (begin
    (define (mount-sd-card select)
      (%use-card! open-reader (lambda (path) (open-writer path #f)) card-file-exists? delete-card-file)
      (mount! select))

    (define (open-binary-append-file path) (open-writer path #t))
    (define (open-append-file path) (utf8-port (open-binary-append-file path)))

    (define sd-card-files (case-lambda (() (card-files "")) ((folder) (card-files folder))))))
