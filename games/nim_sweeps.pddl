; For nim: a point whenever Player1 empties a heap of several sticks at once, and five for winning.
(define (game nim_sweeps) (:domain nim)
  (:constraints (and
    (preference sweep
      (exists (?m - heap) (then (once (and (turn Player1) (> (heap ?m) 1))) (once (= (heap ?m) 0)))))
    (preference victory (at-end (wins Player1)))))
  (:scoring (+ (count sweep) (* 5 (count-once victory)))))
