(* One buyer: an honest rule takes at most the mean of (ironed virtual value) * (chance to win), and
   a rule whose chance depends on that value alone can take exactly so much. *)

From Coq Require Import Arith Reals List Lra Lia.
Require Import Statement Plain Expectation Bridge Mechanisms Optimal.
Open Scope R_scope.

(* max(0, max_v (v - t) * q(v)) *)
Fixpoint best (b : Buyer) (t : R) : R :=
  match b with Buyer_nil => 0 | Buyer_cons v _ rest => Rmax ((v - t) * total b) (best rest t) end.

Lemma tie_parts v q t higher : forall P, rise_within P higher -> total higher < q ->
  (t <= tie v q higher -> best higher t <= (v - t) * q) /\
  (tie v q higher <= t -> (v - t) * q <= best higher t).
Proof.
  induction higher as [|w p rest IH]; intros P rising more; [cbn in *; split; nra|].
  destruct rising as (_ & some & rising). cbn [tie best total] in *.
  destruct (IH _ rising) as [before after]; [lra|]. set (slope := _ / _).
  assert (slope * (q - (p + total rest)) = v * q - w * (p + total rest)) by (unfold slope; field; lra).
  split; intro side.
  - pose proof (Rmin_l slope (tie v q rest)). pose proof (Rmin_r slope (tie v q rest)).
    apply Rmax_lub; [nra | apply before; lra].
  - apply Rmax_Rle. unfold Rmin in side. destruct Rle_dec; [left; nra | right; now apply after].
Qed.

Lemma ironed_at_least b value : forall least, least <= ironed least b value.
Proof.
  induction b as [|v p rest IH]; intro least; cbn [ironed]; [lra|].
  destruct Rle_dec; [exact (Rle_trans _ _ _ (Rmax_l _ _) (IH _)) | lra].
Qed.

Lemma ironed_too_low P b least value : rise_within P b -> (forall v, P v -> value < v) ->
  ironed least b value = least.
Proof.
  destruct b as [|v p rest]; [easy|]. intros [here _] low. specialize (low v here).
  cbn. destruct Rle_dec; [lra | easy].
Qed.

(* A mean over the buyer parts into its lowest value, whose ironed value is t, and the others. *)
Lemma lowest_apart P v p rest least (g : R -> R -> R) : rise_within P (Buyer_cons v p rest) ->
  let t := Rmax least (tie v (p + total rest) rest) in
  over (Buyer_cons v p rest) (fun x => g x (ironed least (Buyer_cons v p rest) x))
  = p * g v t + over rest (fun x => g x (ironed t rest x)).
Proof.
  intros (_ & _ & higher) t. cbn [over ironed total]. fold t. f_equal.
  - destruct Rle_dec; [|lra]. now rewrite (ironed_too_low _ _ _ _ higher) by tauto.
  - apply (over_eq _ _ _ _ higher). intros w [_ ?]. destruct Rle_dec; [easy | lra].
Qed.

Definition area least b := over b (ironed least b).

(* Ironing in one identity. So the ironed curve lies on or above each point of the revenue curve,
   and on it wherever the ironed value rises. *)
Lemma area_is_best b : forall P least, rise_within P b ->
  area least b = least * total b + best b least /\
  match b with
  | Buyer_nil => True
  | Buyer_cons v p rest =>
      let t := Rmax least (tie v (total b) rest) in
      area least b = p * t + area t rest /\ v * total b <= area least b /\
      (t = least \/ v * total b = area least b)
  end.
Proof.
  induction b as [|v p rest IH]; intros P least rising; [cbn; split; [lra | easy]|].
  pose proof (lowest_apart P v p rest least (fun _ t => t) rising) as parted.
  change (area least (Buyer_cons v p rest) = p * Rmax least (tie v (p + total rest) rest)
    + area (Rmax least (tie v (p + total rest) rest)) rest) in parted.
  destruct rising as (_ & some & higher). cbv zeta. cbn [total best]. rewrite parted.
  rewrite (proj1 (IH _ _ higher)). set (own_tie := tie _ _ _).
  destruct (tie_parts v (p + total rest) least rest _ higher) as [before after]; [lra|].
  destruct (tie_parts v (p + total rest) own_tie rest _ higher) as [most least_]; [lra|].
  fold own_tie in before, after, most, least_. specialize (most (Rle_refl _)). specialize (least_ (Rle_refl _)).
  destruct (Rle_dec least own_tie) as [rises | stays].
  - rewrite (Rmax_right _ _ rises), (Rmax_left _ _ (before rises)). lra.
  - assert (flat : own_tie <= least) by lra. specialize (after flat).
    rewrite (Rmax_left _ _ flat), (Rmax_right _ _ after). lra.
Qed.

Lemma payments_at_most win pay b : forall P least x y, rise_within P b -> is_honest P win pay x y ->
  over b pay <= over b (fun v => ironed least b v * win v) + total b * y - x * area least b.
Proof.
  induction b as [|v p rest IH]; intros P least x y rising honest; [cbn; lra|].
  rewrite (lowest_apart P v p rest least (fun v t => t * win v) rising).
  destruct (area_is_best _ P least rising) as (_ & parted & above & _).
  pose proof (total_not_negative _ _ rising) as mass. destruct rising as (here & _ & higher).
  cbn [total over] in *. set (t := Rmax _ _) in *.
  pose proof (IH _ t _ _ higher (honest_above _ _ _ _ _ _ honest here)) as later.
  destruct (proj2 honest v here) as [[more _] no_worse]. rewrite parted in *. nra.
Qed.

(* If the chance to win is X(ironed value), each rise in it costs the value at which it comes. *)
Fixpoint fee (X : R -> R) (least : R) (b : Buyer) (bid : R) : R :=
  match b with
  | Buyer_nil => 0
  | Buyer_cons v _ rest =>
      let t := Rmax least (tie v (total b) rest) in
      if Rle_dec v bid then v * (X t - X least) + fee X t rest bid else 0
  end.

Lemma fee_too_low X P b least bid : rise_within P b -> (forall v, P v -> bid < v) -> fee X least b bid = 0.
Proof.
  destruct b as [|v p rest]; [easy|]. intros [here _] low. specialize (low v here).
  cbn. destruct Rle_dec; [lra | easy].
Qed.

Definition surplus_by X least b value bid := value * (X (ironed least b bid) - X least) - fee X least b bid.

Lemma the_truth_is_best X value lie : (forall s t, s <= t -> X s <= X t) ->
  forall b P least, rise_within P b ->
  0 <= surplus_by X least b value value /\ surplus_by X least b value lie <= surplus_by X least b value value.
Proof.
  intro monotone. unfold surplus_by. induction b as [|v p rest IH]; intros P least rising; [cbn; lra|].
  destruct rising as (_ & _ & higher). cbn [ironed fee]. set (t := Rmax _ _).
  assert (X least <= X t) by apply monotone, Rmax_l. specialize (IH _ t higher).
  destruct (Rle_dec v value) as [reaches | falls_short].
  - destruct (Rle_dec v lie); split; nra.
  - assert (low : forall w, P w /\ v < w -> value < w) by (intros w [_ ?]; lra).
    rewrite (ironed_too_low _ _ _ _ higher low), (fee_too_low _ _ _ _ _ higher low) in IH.
    destruct (Rle_dec v lie); split; nra.
Qed.

Lemma fees_are_exact X b : forall P least, rise_within P b ->
  over b (fee X least b) = over b (fun v => ironed least b v * X (ironed least b v)) - X least * area least b.
Proof.
  induction b as [|v p rest IH]; intros P least rising; [cbn; lra|].
  rewrite (lowest_apart P v p rest least (fun _ t => t * X t) rising).
  destruct (area_is_best _ P least rising) as (_ & parted & _ & touches).
  destruct rising as (_ & _ & higher). cbn [over fee total] in *. set (t := Rmax _ _) in *.
  rewrite (over_eq rest _ _ (fun w => v * (X t - X least) * 1 + 1 * fee X t rest w) higher)
    by (intros w [_ ?]; destruct Rle_dec; lra).
  rewrite (over_linear rest _ (fun _ => 1)), <- total_is_over, (IH _ _ higher).
  destruct Rle_dec; [|lra]. rewrite (fee_too_low _ _ _ _ _ higher) by tauto. rewrite parted in *.
  destruct touches as [same | on_it]; [rewrite same; lra|].
  apply (Rmult_eq_compat_l (X t - X least)) in on_it. lra.
Qed.
