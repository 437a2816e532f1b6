import Certify.Rules.Search.Setup
import Certify.Rules.Search.Start

/-!
The Search rule: a complete case analysis, which shows that no cheapest logical holds a root.

The certificate's log is not needed. It says which row to use near the top of each tree, and the replay's own choices
there are about as good.
-/
namespace Certify.Search

structure Hint where
  parity : Bool
  /-- With `parity`, the checks that add up to the all-ones word. -/
  allOnes : List Nat
  symmetries : List Permutation
  derived : List (List Nat)
  surcharges : List Nat
  nullWords : List Orbit
  roots : List Orbit

instance : Input Hint := ⟨Hint.mk <$> input <*> input <*> input <*> input <*> input <*> input <*> input⟩

namespace Hint
variable (hint : Hint)

def setting (problem : Problem) (lower : Nat) : Setting :=
  let surcharges := hint.surcharges.toArray
  { problem, limit := if hint.parity then (lower - 1) / 2 * 2 else lower - 1, surcharge := (surcharges.getD · 0) }

def permutations : List (Array Nat) := hint.symmetries.map (·.images.toArray)

def rows (problem : Problem) : Array Row :=
  ((problem.checks ++ hint.derived.map (sumOf problem.checks.toArray)).map (padded problem.width)).toArray

/-- Each image of a root, with the first root under which it is known to be refuted. -/
def rootImages : List (List Nat × Nat) :=
  let permutations := hint.permutations
  hint.roots.zipIdx.flatMap fun (root, index) => (root.images permutations).map (·, index + 1)

def caps (s : Setting) (rootImages : List (List Nat × Nat)) : List Cap :=
  let permutations := hint.permutations
  (hint.nullWords.flatMap fun null => (null.images permutations).map (Cap.of s 0 (s.priceOf null.word / 2))) ++
    (rootImages.filter (·.1.length > 1)).map fun (image, since) => Cap.of s since (s.priceOf image - 1) image

end Hint

/-- The columns that are images of roots before this one. -/
def ruledOut (singles : List (List Nat × Nat)) (root : Nat) : List Nat :=
  singles.filterMap fun | ([column], since) => if since ≤ root then some column else none | _ => none

/-- Enough to keep many cores busy to the end, as long as their nodes fit in about 100 MB. -/
def jobCount (t : Tables) : Nat := min 10000 (100000000 / (t.rowsOf.size + t.rows.size + 8 * t.mostOdd + 1))

/-- The jobs that leave no cheapest logical. They make no use of the hint's parity and surcharges. -/
def treeJobs (s : Setting) (isListed : List Nat → Bool) (hint : Hint) : List Job :=
  let problem := s.problem
  let rows := hint.rows problem
  let rootImages := hint.rootImages
  let singles := rootImages.filter (·.1.length == 1)
  let t := Tables.of s isListed rows (hint.caps s rootImages)
  let parts := jobCount t / hint.roots.length
  [ ⟨"Search: the search is too large", fun _ => areSmall rows⟩,
    ⟨"Search: Null words: a word is not null", fun _ =>
      let rowsOf := allRowsOf problem
      hint.nullWords.all (isNull problem.width rowsOf ·.word)⟩,
    ⟨"Search: Roots: a root repeats a column", fun _ => hint.roots.all (·.word.Nodup)⟩,
    ⟨"Search: Roots: a column is the image of no root", fun _ =>
      let marks := firstMarks problem.width (ruledOut singles hint.roots.length)
      s.limit == 0 || problem.observables.all (·.all fun column => !isFree (marks.get! column))⟩,
    ⟨"Search: Symmetry: an image of a listed word is not listed", fun _ =>
      hint.permutations.all fun images => s.listed.all fun word => isListed (word.map (move images))⟩ ] ++
  (hint.symmetries.map fun permutation =>
    ⟨"Search: Symmetry: a permutation changes a row space or a price", fun _ => permutation.isSymmetry s⟩) ++
  hint.roots.zipIdx.flatMap fun (root, index) =>
    if root.word.all (· < problem.width) then
      rootJobs s { t with root := index } (fun _ => ruledOut singles index) root.word parts
    else [⟨"Search: Roots: a root names no column", fun _ => false⟩]

def jobs (problem : Problem) (lower : Nat) (hint : Hint) : List Job :=
  let s := hint.setting problem lower
  ⟨"Search: Parity: the all-ones word is not a sum of checks", fun _ =>
    !hint.parity || isSumOf problem.checks.toArray hint.allOnes (List.range problem.width)⟩ ::
  ⟨"Search: Prices: W surcharges can outweigh a column", fun _ => s.limit * hint.surcharges.foldr max 0 < basePrice⟩ ::
  treeJobs s (fun _ => false) hint

variable {problem : Problem} {lower : Nat} {hint : Hint} {s : Setting}

theorem Hint.even_rows {v : Nat → Bool} (logical : problem.IsLogical v) :
    ∀ row ∈ hint.rows problem, meets row v = false := by
  simp only [Hint.rows, List.mem_toArray, List.forall_mem_map, List.forall_mem_append, meets_padded logical]
  exact ⟨logical.passes, fun terms _ => meets_sumOf_eq_false logical.passes terms⟩

theorem Hint.smallSurcharges (small : (hint.setting problem lower).limit * hint.surcharges.foldr max 0 < basePrice) :
    (hint.setting problem lower).SmallSurcharges := by
  refine ⟨_, fun column => ?_, small⟩
  simp only [Hint.setting, Array.getD_eq_getD_getElem?, List.getElem?_toArray]
  induction hint.surcharges generalizing column <;> cases column <;> grind

theorem Hint.within_limit
    (parity : !hint.parity || isSumOf problem.checks.toArray hint.allOnes (List.range problem.width)) (v : Nat → Bool)
    (logical : problem.IsLogical v) (light : ones problem.width v < lower) :
    ones problem.width v ≤ (hint.setting problem lower).limit := by
  simp only [Hint.setting]
  split
  · have := ones_even <| (meets_of_isSumOf (by simpa [*] using parity) v).trans
      (meets_sumOf_eq_false logical.passes hint.allOnes)
    omega
  · omega

/-- The images that are in force under this root are refuted. -/
def RefutedUnder (s : Setting) (images : List (List Nat × Nat)) (root : Nat) : Prop :=
  ∀ image ∈ images, image.2 ≤ root → s.Refuted image.1

theorem RefutedUnder.ruledOut {images : List (List Nat × Nat)} {root : Nat} (refuted : RefutedUnder s images root)
    (keep : List Nat × Nat → Bool) : ∀ column ∈ ruledOut (images.filter keep) root, s.Refuted [column] := by
  intro column member
  obtain ⟨image, listed, single⟩ := List.mem_filterMap.1 member
  have := refuted image (List.mem_filter.1 listed).1
  grind

theorem Hint.obeyed_caps {images : List (List Nat × Nat)} {root : Nat} (refuted : RefutedUnder s images root)
    (symmetric : ∀ images ∈ hint.permutations, s.Symmetry (move images))
    (null : ∀ null ∈ hint.nullWords, s.IsNull null.word) :
    ∀ cap ∈ hint.caps s images, cap.since ≤ root → s.Obeyed cap.columns.toList cap.budget := by
  simp only [Hint.caps, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_map]
  exact ⟨fun orbit member image isImage _ =>
      Cap.obeyed_of ((null orbit member).obeyed.image (orbit.image_of_mem symmetric image isImage)),
    fun image member inForce => Cap.obeyed_of (refuted image (List.mem_filter.1 member).1 inForce).obeyed⟩

theorem not_cheapest {isListed : List Nat → Bool} (recognises : s.Recognises isListed)
    (pass : Pass (treeJobs s isListed hint)) : ∀ v, ¬ s.Cheapest v := by
  simp only [treeJobs, pass_append, pass_cons, pass_map, pass_flatMap, List.all_eq_true, decide_eq_true_eq] at pass
  obtain ⟨⟨⟨small, null, distinct, rooted, kept, -⟩, symmetries⟩, roots⟩ := pass
  have symmetric : ∀ images ∈ hint.permutations, s.Symmetry (move images) :=
    List.forall_mem_map.2 fun permutation member => permutation.symmetry (symmetries permutation member)
      fun word listed => recognises _ (kept _ (List.mem_map_of_mem member) word listed)
  have refuted (under : Nat) : RefutedUnder s hint.rootImages under := by
    induction under using Nat.strongRecOn with | _ under ih
    simp only [RefutedUnder, Hint.rootImages, List.forall_mem_flatMap, List.forall_mem_map]
    intro (root, index) member image isImage inForce
    have earlier := ih index inForce
    have valid := Tables.valid_of recognises small (fun _ => Hint.even_rows)
      (Hint.obeyed_caps earlier symmetric fun orbit member => (isNull_sound (s := s) (null orbit member)).1)
    have closed := roots _ member
    split at closed
    case isFalse => simp at closed
    exact (refuted_of_rootJobs valid (earlier.ruledOut _) (distinct root (List.fst_mem_of_mem_zipIdx member))
      closed).image (root.image_of_mem symmetric image isImage)
  refine s.not_cheapest_of_refuted ?_
  intro positive row member column inRow v cheapest holds
  simp only [Bool.or_eq_true, beq_iff_eq, List.all_eq_true, Bool.not_eq_true'] at rooted
  have banned := rooted.resolve_left (Nat.ne_of_gt positive) row member column inRow
  exact Bool.eq_false_iff.1 banned ((firstMarks_spec cheapest ((refuted _).ruledOut _) column).1 (holds _ (.head _)))

theorem sound (pass : Pass (jobs problem lower hint)) : problem.AtLeast lower := by
  simp only [jobs, pass_cons, decide_eq_true_eq] at pass
  obtain ⟨parity, prices, tree⟩ := pass
  exact Setting.atLeast_of_not_cheapest (Hint.smallSurcharges prices) rfl (Hint.within_limit parity)
    (not_cheapest (isListed := fun _ => false) (fun _ => nofun) tree)

end Certify.Search
