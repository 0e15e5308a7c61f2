; For workshop: three points for an item that is carried into room 1, less one for entering room 2.
(define (game deliveries) (:domain workshop)
  (:constraints (and
    (preference delivered
      (exists (?i - item)
        (then (once (and (holds ?i) (not (inside room1)))) (hold (holds ?i)) (once (and (inside room1) (not (holds ?i)))))))
    (preference trespass (then (once (not (inside room2))) (once (inside room2))))))
  (:scoring (- (* 3 (count-once-per-objects delivered)) (count-once trespass))))
