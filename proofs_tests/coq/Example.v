(* The theorem is not vacuous: one market, point and auction meet its hypotheses, and earn money. *)

Require Import Statement Base.

(* One unit, and one buyer who is worth 1 or 3 with equal chances. Both sell at the price 3. *)
Definition market := Market_cons (Buyer_cons 1 (1/2) (Buyer_cons 3 (1/2) Buyer_nil)) Market_nil.
Definition point := Point_cons (Lottery_cons 3 1 (1/2) Lottery_nil) Point_nil.
Definition auction := Auction_cons (Rule_cons 0 0 (Rule_cons 1 3 Rule_nil)) Auction_nil.

Example hypotheses_can_be_met :
  is_market market = true /\
  is_feasible market point 1 = true /\ objective point = 3/2 /\
  all_truthful market auction = true /\ auction_sales market auction <= 1 /\
  auction_revenue market auction = 3/2.
Proof. repeat split; evaluate. Qed.
