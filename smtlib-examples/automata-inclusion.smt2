; Predicates as states of tree automata: where levels alternate, no red node has a red child.
(set-info :status unsat)
(declare-datatype Tree ((leaf) (red (rl Tree) (rr Tree)) (black (bl Tree) (br Tree))))

(define-funs-rec ((black-level ((t Tree)) Bool) (red-level ((t Tree)) Bool))
  ((or (= t leaf) (exists ((l Tree) (r Tree)) (and (= t (black l r)) (red-level l) (red-level r))))
   (exists ((l Tree) (r Tree)) (and (= t (red l r)) (black-level l) (black-level r)))))
(define-funs-rec ((valid ((t Tree)) Bool) (valid-black ((t Tree)) Bool))
  ((or (= t leaf)
       (exists ((l Tree) (r Tree)) (and (= t (black l r)) (valid l) (valid r)))
       (exists ((l Tree) (r Tree)) (and (= t (red l r)) (valid-black l) (valid-black r))))
   (or (= t leaf) (exists ((l Tree) (r Tree)) (and (= t (black l r)) (valid l) (valid r))))))

(declare-const t Tree)
(assert (black-level t))
(assert (not (valid t)))
(check-sat)
