; For playroom: a ball in the bin scores the distance it was thrown from, and three throws end the game.
(define (game throwing) (:domain playroom)
  (:constraints (and
    (preference attempt
      (exists (?b - ball)
        (then (once (agent_holds ?b)) (hold (in_motion ?b)) (once (not (in_motion ?b))))))
    (preference basket
      (exists (?b - ball)
        (then (once-measure (agent_holds ?b) (distance bin)) (hold (in_motion ?b)) (once (inside bin ?b)))))))
  (:terminal (>= (count attempt) 3))
  (:scoring (count-measure basket)))
