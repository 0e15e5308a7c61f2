; For playroom: one point for a block on another at the end, and two more for the roof on the cube.
(define (game stacking) (:domain playroom)
  (:constraints
    (forall (?top - block)
      (preference stacked (exists (?base - block) (at-end (on ?base ?top))))))
  (:scoring (+ (count-once-per-objects stacked) (* 2 (count-once stacked:roof)))))
