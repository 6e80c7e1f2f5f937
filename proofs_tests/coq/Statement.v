(* The claims of Theorem 14 as the lemmas prove them. Plain.v has a shorter statement to read.
   This file is written from statement.py by `python -m proofs_tests.coq`, and proves nothing. *)

From Coq Require Import Reals Bool.
Open Scope R_scope.

(* Whole numbers count as reals, and comparisons of reals give booleans. *)
Coercion IZR : Z >-> R.
Definition Rleb (a b : R) : bool := if Rle_dec a b then true else false.
Definition Rltb (a b : R) : bool := if Rlt_dec a b then true else false.
Definition Reqb (a b : R) : bool := if Req_EM_T a b then true else false.
Infix "<=?" := Rleb (at level 70) : R_scope.
Infix "<?" := Rltb (at level 70) : R_scope.
Infix "=?" := Reqb (at level 70) : R_scope.

(* A function `f_within` recurses on a whole number. Its fuel only shows Coq that it ends, and `f`
   gives it enough. A field of an empty list has a default, which no definition depends on. *)

(* The values that a buyer may have, lowest in front, each with its probability. *)
Inductive Buyer := Buyer_nil | Buyer_cons (value : R) (mass : R) (rest : Buyer).

(* The buyers, last in front. Their values are independent, and each wants one unit. *)
Inductive Market := Market_nil | Market_cons (buyer : Buyer) (rest : Market).

(* The probability of all these values together. *)
Fixpoint total (buyer : Buyer) : R :=
  match buyer with
  | Buyer_nil => 0
  | Buyer_cons value mass rest => mass + total rest
  end.

Definition Buyer_empty s := match s with Buyer_nil => true | _ => false end.

Definition Buyer_value s := match s with Buyer_cons x _ _ => x | _ => 0 end.

(* The values rise from 0 or more, and each can occur. *)
Fixpoint rises (buyer : Buyer) : bool :=
  match buyer with
  | Buyer_nil => true
  | Buyer_cons value mass rest =>
      let is_lowest := Buyer_empty rest || (value <? Buyer_value rest) in
      (0 <=? value) && (0 <? mass) && is_lowest && rises rest
  end.

(* Each buyer has a probability distribution on such values. *)
Fixpoint is_market (market : Market) : bool :=
  match market with
  | Market_nil => true
  | Market_cons buyer rest => rises buyer && (total buyer =? 1) && is_market rest
  end.

(* The number of buyers. *)
Fixpoint population (market : Market) : Z :=
  match market with
  | Market_nil => 0%Z
  | Market_cons buyer rest => (1 + population rest)%Z
  end.

(* A buyer's name is the number of buyers before it. *)
Fixpoint buyer_named (market : Market) (name : Z) : Buyer :=
  match market with
  | Market_nil => Buyer_nil
  | Market_cons buyer rest => if name =? population rest then buyer else buyer_named rest name
  end.

(* The chance that the buyer's value is at least the price: the text's q. *)
Fixpoint accepts (buyer : Buyer) (price : R) : R :=
  match buyer with
  | Buyer_nil => 0
  | Buyer_cons value mass rest =>
      let own := if price <=? value then mass else 0 in own + accepts rest price
  end.

(* Take-it-or-leave-it offers, made one after another while units last. The last is in front. *)
Inductive Offers := Offers_nil | Offers_cons (name : Z) (price : R) (rest : Offers).

(* How many of the offers go to this buyer. *)
Fixpoint offers_to (offers : Offers) (name : Z) : Z :=
  match offers with
  | Offers_nil => 0%Z
  | Offers_cons name_ price rest =>
      ((if (name_ =? name)%R then 1 else 0) + offers_to rest name)%Z
  end.

(* The chance that fewer than K of the offers are accepted, so that one of K units is left. *)
Fixpoint unit_left (offers : Offers) (market : Market) (K : Z) : R :=
  match offers with
  | Offers_nil => IZR (if (1 <=? K)%R then 1 else 0)%Z
  | Offers_cons name price rest =>
      let q := accepts (buyer_named market name) price in
      q * unit_left rest market (K - 1) + (1 - q) * unit_left rest market K
  end.

(* On average, an offer earns its price if its buyer accepts and a unit is left. *)
Fixpoint revenue (offers : Offers) (market : Market) (K : Z) : R :=
  match offers with
  | Offers_nil => 0
  | Offers_cons name price rest =>
      let q := accepts (buyer_named market name) price in
      let last := price * q * unit_left rest market K in
      revenue rest market K + last
  end.

(* For each value of one buyer: its chance to win and its mean payment, when it bids that value.
   Both are averages over the others' values and the auction's own coins. *)
Inductive Rule := Rule_nil | Rule_cons (win : R) (pay : R) (rest : Rule).

(* A rule for each buyer. Every auction has one, whatever its bids and rounds look like. *)
Inductive Auction := Auction_nil | Auction_cons (rule : Rule) (rest : Auction).

Definition Rule_empty s := match s with Rule_nil => true | _ => false end.

Definition Rule_win s := match s with Rule_cons x _ _ => x | _ => 0 end.

Definition Rule_pay s := match s with Rule_cons _ x _ => x | _ => 0 end.

Definition Rule_rest s := match s with Rule_cons _ _ x => x | _ => Rule_nil end.

(* No value expects a loss, and neither of two adjacent values gains by bidding the other. *)
Fixpoint is_truthful (buyer : Buyer) (rule : Rule) : bool :=
  match buyer with
  | Buyer_nil => Rule_empty rule
  | Buyer_cons value mass rest =>
      let is_voluntary :=
        (0 <=? Rule_win rule)
        && (Rule_win rule <=? 1)
        && (0 <=? value * Rule_win rule - Rule_pay rule) in
      let above := Rule_rest rule in
      let has_neighbour := negb (Buyer_empty rest) && negb (Rule_empty above) in
      let high := Buyer_value rest in
      let neither_lies :=
        (value * Rule_win above - Rule_pay above <=? value * Rule_win rule - Rule_pay rule)
        && (high * Rule_win rule - Rule_pay rule <=? high * Rule_win above - Rule_pay above) in
      let here := negb (Rule_empty rule) && is_voluntary && implb has_neighbour neither_lies in
      here && is_truthful rest above
  end.

Definition Auction_empty s := match s with Auction_nil => true | _ => false end.

Definition Auction_rule s := match s with Auction_cons x _ => x | _ => Rule_nil end.

Definition Auction_rest s := match s with Auction_cons _ x => x | _ => Auction_nil end.

(* Each buyer has such a rule. *)
Fixpoint all_truthful (market : Market) (auction : Auction) : bool :=
  match market with
  | Market_nil => Auction_empty auction
  | Market_cons buyer rest =>
      let here := negb (Auction_empty auction) && is_truthful buyer (Auction_rule auction) in
      here && all_truthful rest (Auction_rest auction)
  end.

(* The chance that the buyer gets a unit. *)
Fixpoint wins (buyer : Buyer) (rule : Rule) : R :=
  match buyer with
  | Buyer_nil => 0
  | Buyer_cons value mass rest =>
      let later := wins rest (Rule_rest rule) in
      if Rule_empty rule then 0 else mass * Rule_win rule + later
  end.

(* What the buyer pays on average. *)
Fixpoint pays (buyer : Buyer) (rule : Rule) : R :=
  match buyer with
  | Buyer_nil => 0
  | Buyer_cons value mass rest =>
      let later := pays rest (Rule_rest rule) in
      if Rule_empty rule then 0 else mass * Rule_pay rule + later
  end.

(* The units that the auction sells on average: at most K, if it never sells more than K. *)
Fixpoint auction_sales (market : Market) (auction : Auction) : R :=
  match market with
  | Market_nil => 0
  | Market_cons buyer rest =>
      let earlier := auction_sales rest (Auction_rest auction) in
      if Auction_empty auction then 0 else wins buyer (Auction_rule auction) + earlier
  end.

(* What the auction earns on average. *)
Fixpoint auction_revenue (market : Market) (auction : Auction) : R :=
  match market with
  | Market_nil => 0
  | Market_cons buyer rest =>
      let earlier := auction_revenue rest (Auction_rest auction) in
      if Auction_empty auction then 0 else pays buyer (Auction_rule auction) + earlier
  end.

(* One buyer's variables: any prices, each offered with chance x and paid with chance y. *)
Inductive Lottery := Lottery_nil | Lottery_cons (price : R) (x : R) (y : R) (rest : Lottery).

(* A lottery for each buyer. *)
Inductive Point := Point_nil | Point_cons (lottery : Lottery) (rest : Point).

(* Σ_v x(i,v), the chance that the buyer gets an offer. *)
Fixpoint offered (lottery : Lottery) : R :=
  match lottery with
  | Lottery_nil => 0
  | Lottery_cons price x y rest => x + offered rest
  end.

(* Σ_v y(i,v), the chance that the buyer buys. *)
Fixpoint bought (lottery : Lottery) : R :=
  match lottery with
  | Lottery_nil => 0
  | Lottery_cons price x y rest => y + bought rest
  end.

(* Σ_v v·y(i,v), what the buyer pays on average. *)
Fixpoint paid (lottery : Lottery) : R :=
  match lottery with
  | Lottery_nil => 0
  | Lottery_cons price x y rest => price * y + paid rest
  end.

(* x ≥ 0 and 0 ≤ y ≤ q·x, at each price. *)
Fixpoint within_demand (lottery : Lottery) (buyer : Buyer) : bool :=
  match lottery with
  | Lottery_nil => true
  | Lottery_cons price x y rest =>
      let here := (0 <=? x) && (0 <=? y) && (y <=? accepts buyer price * x) in
      here && within_demand rest buyer
  end.

Definition Point_empty s := match s with Point_nil => true | _ => false end.

Definition Point_lottery s := match s with Point_cons x _ => x | _ => Lottery_nil end.

Definition Point_rest s := match s with Point_cons _ x => x | _ => Point_nil end.

(* Each buyer's lottery is within its demand, and makes one offer at most. *)
Fixpoint fits (market : Market) (point : Point) : bool :=
  match market with
  | Market_nil => Point_empty point
  | Market_cons buyer rest =>
      let lottery := Point_lottery point in
      let here :=
        negb (Point_empty point) && within_demand lottery buyer && (offered lottery <=? 1) in
      here && fits rest (Point_rest point)
  end.

(* Σ y, the units sold on average. *)
Fixpoint sales (point : Point) : R :=
  match point with
  | Point_nil => 0
  | Point_cons lottery rest => bought lottery + sales rest
  end.

(* Σ v·y, which the LP maximises. *)
Fixpoint objective (point : Point) : R :=
  match point with
  | Point_nil => 0
  | Point_cons lottery rest => paid lottery + objective rest
  end.

(* All the LP's constraints. *)
Definition is_feasible (market : Market) (point : Point) (K : Z) : bool :=
  fits market point && (sales point <=? K).

(* mean^j/(j!·e^mean), the chance that a Poisson variable equals j. *)
Fixpoint poisson_within (fuel : nat) (j : Z) (mean : R) : R :=
  match fuel with
  | O => 0
  | S fuel => if j <=? 0 then exp (0 - mean) else poisson_within fuel (j - 1) mean * (mean / j)
  end.
Definition poisson (j : Z) (mean : R) : R :=
  poisson_within (S (Z.to_nat j)) j mean.

(* 1 − K^K/(K!·e^K). *)
Definition c (K : Z) : R :=
  1 - poisson K K.

(* Wallis's product (2/1·2/3)·(4/3·4/5)·… to m pairs. It rises to π/2, and stands in for π. *)
Fixpoint wallis_within (fuel : nat) (m : Z) : R :=
  match fuel with
  | O => 0
  | S fuel =>
      if m <=? 0
      then 1
      else wallis_within fuel (m - 1) * ((4 * m * m)%Z / ((2 * m - 1) * (2 * m + 1))%Z)
  end.
Definition wallis (m : Z) : R :=
  wallis_within (S (Z.to_nat m)) m.

(* The number of values. *)
Fixpoint length (buyer : Buyer) : Z :=
  match buyer with
  | Buyer_nil => 0%Z
  | Buyer_cons value mass rest => (1 + length rest)%Z
  end.

(* 1 + the number of buyers + the number of all their values. *)
Fixpoint input_size (market : Market) : Z :=
  match market with
  | Market_nil => 1%Z
  | Market_cons buyer rest => (1 + length buyer + input_size rest)%Z
  end.

(* It makes each buyer one offer at most, and none to anyone else. *)
Definition one_offer_each (design : Market -> Z -> Offers) : Prop :=
  forall (market : Market) (K : Z) (name : Z),
    is_market market = true ->
    1 <= K ->
    offers_to (design market K) name
      <= IZR (if (0 <=? name)%R && (name <? population market)%R then 1 else 0)%Z.

(* It earns at least c(K) of every feasible point of the LP. *)
Definition share_of_the_lp (design : Market -> Z -> Offers) : Prop :=
  forall (market : Market) (K : Z) (point : Point),
    is_market market = true ->
    1 <= K ->
    is_feasible market point K = true ->
    c K * objective point <= revenue (design market K) market K.

(* It earns at least c(K) of every truthful, voluntary auction that sells at most K units. *)
Definition share_of_any_auction (design : Market -> Z -> Offers) : Prop :=
  forall (market : Market) (K : Z) (auction : Auction),
    is_market market = true ->
    1 <= K ->
    all_truthful market auction = true ->
    auction_sales market auction <= K ->
    c K * auction_revenue market auction <= revenue (design market K) market K.

(* c(K) ≥ 1 − 1/√(2πK), written as 2πK·(1 − c(K))² ≤ 1 with each Wallis product for π/2. *)
Definition stirlings_form (design : Market -> Z -> Offers) : Prop :=
  forall (K : Z) (m : Z), 1 <= K -> 4 * wallis m * K * (1 - c K) * (1 - c K) <= 1.

(* It takes at most 4000·S⁴ steps, whatever K is. An operation on numbers is one step. *)
Definition polynomial_time (steps : Market -> Z -> Z) : Prop :=
  forall (market : Market) (K : Z),
    steps market K
      <= (4000 * input_size market * input_size market * input_size market
          * input_size market)%Z.
