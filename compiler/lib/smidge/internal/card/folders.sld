;;; Folders, which are rows of entries of 32 bytes, and the 8.3 names in them.
;;;
;;; A folder is known by its first cluster, or 0 for the root. A place is a pair of an entry's block and
;;; its offset there. A long name, which a PC may have given, is in extra entries before the file's own.
(define-library (smidge internal card folders)
  (import (scheme base) (smidge board) (smidge internal card blocks) (smidge internal card cache)
          (smidge internal card volume))
  (export find-entry create-entry! remove-entry! folder-names
          entry-cluster entry-size entry-folder? entry-locked? update-entry! set-clock!)
  (begin
    (define entry-bytes 32)

    ;; Offsets in an entry, after the eleven bytes of its name.
    (define attributes 11)
    (define created 14)
    (define cluster-high 20)
    (define modified 22)
    (define cluster-low 26)
    (define size 28)

    ;; First bytes of an entry: none from here on is in use, or only this one is not.
    (define end 0)
    (define deleted #xe5)

    ;; Attributes. A piece of a long name has the label's bit too.
    (define read-only 1)
    (define label 8)
    (define long-name 15)
    (define folder-bit 16)
    (define archive 32)

    (define most-blocks 4096)

    (define (at! place)
      (load! (car place))
      (cdr place))

    (define (has? offset bits) (> (bitwise-and (u8 (+ offset attributes)) bits) 0))
    (define (unused? offset) (or (= (u8 offset) end) (= (u8 offset) deleted)))

    (define (entry-folder? place) (has? (at! place) folder-bit))
    (define (entry-locked? place) (has? (at! place) read-only))

    ;; #f for a file of 2 GB or more.
    (define (entry-size place)
      (let ((offset (+ (at! place) size)))
        (and (< (u8 (+ offset 3)) 128) (u31 offset))))

    (define (entry-cluster place)
      (let ((offset (at! place)))
        (+ (u16 (+ offset cluster-low))
           (if (fat32?) (* (remainder (u16 (+ offset cluster-high)) 4096) 65536) 0))))

    ;; Calls `visit` with the block and offset of each entry, which is loaded, until it gives a true value.
    ;; If none comes, `finish` is called with the folder's last cluster, or 0 if it cannot grow.
    (define (search folder visit finish)
      (define (in-blocks block count)
        (and (> count 0)
             (let next ((offset 0))
               (when (= offset 0) (load! block))
               (if (= offset block-size)
                   (in-blocks (+ block 1) (- count 1))
                   (or (visit block offset) (next (+ offset entry-bytes)))))))
      (let follow ((cluster (if (= folder 0) (root-cluster) folder)) (blocks (cluster-blocks)))
        (if (= cluster 0)
            (or (in-blocks (root-start) (root-blocks)) (finish 0))
            (or (in-blocks (cluster-start cluster) (cluster-blocks))
                (let ((next (next-cluster cluster)))
                  (cond ((>= blocks most-blocks) (if next (damaged next) (finish 0)))
                        (next (follow next (+ blocks (cluster-blocks))))
                        (else (finish cluster))))))))

    ;; The same for the entries in use but the label. `visit` is also given the places of the long name.
    (define (search-files folder visit)
      (let* ((pieces '())
             (found (search folder
                            (lambda (block offset)
                              (let ((before pieces))
                                (set! pieces '())
                                (cond ((= (u8 offset) end) 'end)
                                      ((= (u8 offset) deleted) #f)
                                      ((= (u8 (+ offset attributes)) long-name)
                                       (set! pieces (cons (cons block offset) before))
                                       #f)
                                      (else (and (not (has? offset label))
                                                 (visit block offset before))))))
                            (lambda (last) #f))))
        (and (pair? found) found)))

    (define (allowed? code)
      (and (< 32 code 127) (not (memv code '(34 42 43 44 46 47 58 59 60 61 62 63 91 92 93 124)))))

    ;; The eleven bytes for the part of `path` from `start` to `stop`.
    (define (short-name path start stop)
      (define (wrong) (card-error "sd-card: not an 8.3 name:" path))
      (let ((name (make-bytevector 11 32)))
        (let next ((index start) (filled 0) (limit 8))
          (if (= index stop)
              (if (= filled 0) (wrong) name)
              (let ((code (char->integer (string-ref path index))))
                (cond ((and (= code 46) (= limit 8) (> filled 0)) (next (+ index 1) 8 11))
                      ((and (< filled limit) (allowed? code))
                       (bytevector-u8-set! name filled (if (<= 97 code 122) (- code 32) code))
                       (next (+ index 1) (+ filled 1) limit))
                      (else (wrong))))))))

    ;; The places of the entry with that name and of its long name, or #f.
    (define (look-up folder name)
      (search-files folder
                    (lambda (block offset pieces)
                      (let same ((index 0))
                        (if (= index 11)
                            (cons (cons block offset) pieces)
                            (and (= (u8 (+ offset index)) (bytevector-u8-ref name index))
                                 (same (+ index 1))))))))

    (define (subfolder folder name)
      (let ((places (and folder (look-up folder name))))
        (and places (entry-folder? (car places)) (entry-cluster (car places)))))

    ;; Calls `receive` with the folder that `path` leads to, or #f, and where its last name starts.
    (define (walk path receive)
      (let next ((folder 0) (start 0) (index 0))
        (cond ((= index (string-length path)) (receive folder start))
              ((not (eq? (string-ref path index) #\/)) (next folder start (+ index 1)))
              (else (next (if (= index start) folder (subfolder folder (short-name path start index)))
                          (+ index 1)
                          (+ index 1))))))

    (define (last-name path start) (short-name path start (string-length path)))

    (define (find-places path)
      (walk path (lambda (folder start) (and folder (look-up folder (last-name path start))))))

    (define (find-entry path)
      (let ((places (find-places path)))
        (and places (car places))))

    ;; The long name goes first, so that a power cut leaves no pieces without a file.
    (define (remove-entry! path)
      (for-each (lambda (place) (set-u8! (at! place) deleted)) (reverse (find-places path))))

    (define (no-folder path) (card-error "sd-card: no such folder:" path))

    ;; A new cluster is blanked before it joins the folder.
    (define (free-place! folder path)
      (search folder
              (lambda (block offset) (and (unused? offset) (cons block offset)))
              (lambda (last)
                (when (= last 0) (card-error "sd-card: no room in the folder for" path))
                (let ((cluster (claim-cluster! path)))
                  (do ((index 0 (+ index 1))) ((= index (cluster-blocks)))
                    (load-blank! (+ (cluster-start cluster) index)))
                  (link! last cluster)
                  (cons (cluster-start cluster) 0)))))

    (define (create-entry! path)
      (walk path
            (lambda (folder start)
              (let* ((name (last-name path start))
                     (time (now))
                     (place (free-place! (or folder (no-folder path)) path))
                     (offset (at! place)))
                (do ((index 0 (+ index 1))) ((= index entry-bytes))
                  (set-u8! (+ offset index) (if (< index 11) (bytevector-u8-ref name index) 0)))
                (stamp! (+ offset created) time)
                (stamp! (+ offset modified) time)
                place))))

    (define clock #f)
    (define (set-clock! thunk) (set! clock thunk))

    ;; FAT's time and date, of 16 bits each. Without a clock it is the start of 1980, where they begin.
    (define (now)
      (if clock
          (let ((time (clock)))
            (define (field index) (if (vector? time) (vector-ref time index) (list-ref time index)))
            (cons (+ (* (field 3) 2048) (* (field 4) 32) (quotient (field 5) 2))
                  (+ (* (max (- (field 0) 1980) 0) 512) (* (field 1) 32) (field 2))))
          '(0 . 33)))

    (define (stamp! offset time)
      (set-u16! offset (car time))
      (set-u16! (+ offset 2) (cdr time)))

    (define (update-entry! place cluster bytes)
      (let* ((time (now)) (offset (at! place)))
        (set-u8! (+ offset attributes) (bitwise-ior (u8 (+ offset attributes)) archive))
        (set-u16! (+ offset cluster-low) cluster)
        (when (fat32?) (set-u16! (+ offset cluster-high) (quotient cluster 65536)))
        (set-u32! (+ offset size) bytes)
        (stamp! (+ offset modified) time)))

    (define (entry-name offset)
      (define (part start stop rest)
        (cond ((= start stop) rest)
              ((= (u8 (+ offset stop -1)) 32) (part start (- stop 1) rest))
              (else (part start (- stop 1) (cons (integer->char (u8 (+ offset stop -1))) rest)))))
      (let* ((mark (if (has? offset folder-bit) '(#\/) '())) (extension (part 8 11 mark)))
        (list->string (part 0 8 (if (eq? extension mark) mark (cons #\. extension))))))

    ;; The entries "." and ".." are left out.
    (define (folder-names path)
      (let ((names '()))
        (search-files (or (walk (string-append path "/") (lambda (folder start) folder)) (no-folder path))
                      (lambda (block offset pieces)
                        (unless (= (u8 offset) 46) (set! names (cons (entry-name offset) names)))
                        #f))
        (reverse names)))))
