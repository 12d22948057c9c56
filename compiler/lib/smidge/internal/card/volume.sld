;;; A FAT16 or FAT32 volume: where its parts lie, and its chains of clusters.
;;;
;;; A cluster is the unit in which files take room, and they count from 2. The table, or FAT, has an
;;; entry for each: 0 if it is free, or else the next cluster of its file, or a mark for the last.
(define-library (smidge internal card volume)
  (import (scheme base) (smidge internal card blocks) (smidge internal card cache))
  (export read-volume! settle! cluster-blocks cluster-start root-cluster root-start root-blocks
          fat32? damaged next-cluster claim-cluster! link! free-chain!)
  (begin
    (define wide? #f)
    (define per-cluster 0)
    (define table 0)
    (define root 0)
    (define data 0)
    (define last-cluster 0)

    ;; FAT32's root folder is a chain. That of FAT16 lies from `root` to `data`, and this is then 0.
    (define root-chain 0)

    ;; FAT32's summary block, or #f. It has the count of free clusters, which is #f here if unknown, and
    ;; where to start looking for one.
    (define summary #f)
    (define summary-stale? #f)
    (define free #f)
    (define hint 2)

    (define (fat32?) wide?)
    (define (cluster-blocks) per-cluster)
    (define (root-cluster) root-chain)
    (define (root-start) root)
    (define (root-blocks) (- data root))

    (define (damaged cluster) (card-error "sd-card: damaged at cluster" cluster))
    (define (checked cluster) (if (<= 2 cluster last-cluster) cluster (damaged cluster)))
    (define (cluster-start cluster) (+ data (* (- (checked cluster) 2) per-cluster)))

    (define (signed?) (= (u16 510) #xaa55))

    ;; Takes in the volume that starts at that block, or gives #f. Below 4,085 clusters it is FAT12.
    (define (read-boot-block! start)
      (load! start)
      (set! wide? (= (u16 22) 0))
      (set! per-cluster (u8 13))
      (let ((reserved (u16 14))
            (tables (u8 16))
            (table-size (if wide? (u31 36) (u16 22)))
            (size (if (= (u16 19) 0) (u31 32) (u16 19))))
        (and (signed?) (= (u16 11) block-size) (memv per-cluster '(1 2 4 8 16 32 64 128))
             (> reserved 0) (<= 1 tables 2) (< 0 table-size #x200000)
             (< start (- #x7f000000 size))
             ;; Bit 7 says that only one of the tables is in use.
             (not (and wide? (>= (u8 40) 128)))
             (begin
               (set! table (+ start reserved))
               (set! root (+ table (* tables table-size)))
               (set! data (+ root (quotient (+ (u16 17) 15) 16)))
               (set! last-cluster (+ (quotient (- (+ start size) data) per-cluster) 1))
               (set! root-chain (if wide? (u31 44) 0))
               (set! summary (and wide? (< 0 (u16 48) reserved) (+ start (u16 48))))
               (mirror! table (* (- tables 1) table-size))
               (and (if wide? (<= 2 root-chain last-cluster) (< 4085 last-cluster #xfff7))
                    (< last-cluster (* table-size (entries-per-block))))))))

    (define (read-partitions!)
      (let next ((entry 446))
        (load! 0)
        (and (signed?)
             (< entry 510)
             (or (and (memv (u8 (+ entry 4)) '(4 6 11 12 14)) (read-boot-block! (u31 (+ entry 8))))
                 (next (+ entry 16))))))

    (define (read-summary!)
      (load! summary)
      (cond ((and (= (u31 0) #x41615252) (= (u31 484) #x61417272))
             (when (< (u31 488) last-cluster) (set! free (u31 488)))
             (when (<= 2 (u31 492) last-cluster) (set! hint (u31 492))))
            (else (set! summary #f))))

    ;; Whether the card has a volume, at its start or in a partition.
    (define (read-volume!)
      (drop-cache!)
      (set! summary-stale? #f)
      (set! free #f)
      (set! hint 2)
      (and (or (read-boot-block! 0) (read-partitions!))
           (begin (when summary (read-summary!)) #t)))

    ;; Puts every change on the card.
    (define (settle!)
      (when (and summary summary-stale?)
        (load! summary)
        (when free (set-u32! 488 free))
        (set-u32! 492 hint)
        (set! summary-stale? #f))
      (write-back!))

    (define (entries-per-block) (if wide? 128 256))
    (define (entry-size) (if wide? 4 2))

    ;; Loads the cluster's entry, and gives its offset.
    (define (locate! cluster)
      (load! (+ table (quotient cluster (entries-per-block))))
      (* (remainder cluster (entries-per-block)) (entry-size)))

    ;; The top four bits of FAT32's entries are not part of them.
    (define (entry offset) (if wide? (remainder (u31 offset) #x10000000) (u16 offset)))

    (define (link! cluster next)
      (let ((offset (locate! cluster)))
        (if wide?
            (let ((kept (* (quotient (u8 (+ offset 3)) 16) 16)))
              (set-u32! offset next)
              (set-u8! (+ offset 3) (+ (u8 (+ offset 3)) kept)))
            (set-u16! offset next))))

    (define (next-cluster cluster)
      (let ((next (entry (locate! (checked cluster)))))
        (and (< next (if wide? #x0ffffff8 #xfff8)) (checked next))))

    (define (count-free! change)
      (when free (set! free (+ free change)))
      (set! summary-stale? #t))

    ;; The first free cluster from `first` to `last`, or #f. Most entries are settled by one byte.
    (define (find-free first last)
      (and (<= first last)
           (let ((start (locate! first)) (step (entry-size)))
             (let next ((offset start))
               (cond ((= offset block-size) (find-free (+ first (quotient (- offset start) step)) last))
                     ((and (= (u8 offset) 0) (= (entry offset) 0))
                      (let ((cluster (+ first (quotient (- offset start) step))))
                        (and (<= cluster last) cluster)))
                     (else (next (+ offset step))))))))

    ;; A free cluster, which is now the end of a chain.
    (define (claim-cluster! path)
      (let ((cluster (and (not (eqv? free 0)) (or (find-free hint last-cluster) (find-free 2 hint)))))
        (unless cluster
          (set! free 0)
          (card-error "sd-card: no room for" path))
        (link! cluster #x0fffffff)
        (set! hint cluster)
        (count-free! -1)
        cluster))

    (define (free-chain! cluster)
      (let ((next (next-cluster cluster)))
        (link! cluster 0)
        (count-free! 1)
        (when next (free-chain! next))))))
