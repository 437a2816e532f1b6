import Certify.Input
import Certify.Linear.LongSums
import Certify.Rules.Search.Roots

/-! Checks the symmetries of a search, and lists the images of a word under them. -/
namespace Certify.Search

structure Permutation where
  images : List Nat
  inverse : List Nat
  /-- The image of each check, as a sum of checks. -/
  checks : List (List Nat)
  /-- Each observable, as a sum of the images of the checks and the observables. -/
  observables : List (List Nat)

instance : Input Permutation := ⟨Permutation.mk <$> input <*> input <*> input <*> input⟩

/-- A column that has no image stays in place. -/
def move (images : Array Nat) (column : Nat) : Nat := images.getD column column

def Permutation.isSymmetry (permutation : Permutation) (s : Setting) : Bool :=
  let images := permutation.images.toArray
  let inverse := permutation.inverse.toArray
  let checks := s.problem.checks.map (·.map (move images))
  let observables := s.problem.observables.map (·.map (move images))
  images.size == s.problem.width &&
    (List.range s.problem.width).all (fun column =>
      let image := move images column
      image < s.problem.width && move inverse image == column && s.surcharge image == s.surcharge column) &&
    areSumsOf s.problem.checks.toArray permutation.checks checks &&
    areLongSumsOf (checks ++ observables).toArray permutation.observables s.problem.observables

theorem Permutation.symmetry {permutation : Permutation} {s : Setting} (checked : permutation.isSymmetry s)
    (listed : ∀ word ∈ s.listed, ∃ image ∈ s.listed, image ⊆ word.map (move permutation.images.toArray)) :
    s.Symmetry (move permutation.images.toArray) := by
  simp only [isSymmetry, Bool.and_eq_true, beq_iff_eq, List.all_eq_true, List.mem_range, decide_eq_true_eq] at checked
  obtain ⟨⟨⟨size, columns⟩, checks⟩, observables⟩ := checked
  have fixes (column : Nat) (outside : s.problem.width ≤ column) : move permutation.images.toArray column = column :=
    dif_neg (by omega)
  have passes (v) (logical : s.problem.IsLogical v) := even_of_areSumsOf checks logical.passes
  refine ⟨fun first second same => ?_, fixes, fun column => ?_, fun v logical => ?_, fun v logical => ?_, listed⟩
  · have := columns first
    have := columns second
    have := fixes first
    have := fixes second
    grind
  · by_cases inside : column < s.problem.width
    · exact (columns column inside).2
    · rw [fixes column (by omega)]
  · exact List.forall_mem_map.1 (passes v logical)
  · obtain ⟨_, member, odd⟩ := odd_of_areLongSumsOf observables logical.flips
    obtain isCheck | isObservable := List.mem_append.1 member
    · simp [passes v logical _ isCheck] at odd
    · obtain ⟨row, listed, rfl⟩ := List.mem_map.1 isObservable
      exact ⟨row, listed, odd⟩

/-- A word, and a walk through its images, depth first. A step goes back some way and then applies a symmetry. -/
structure Orbit where
  word : List Nat
  steps : List (Nat × Nat)

instance : Input Orbit := ⟨Orbit.mk <$> input <*> input⟩

def walk (symmetries : List (Array Nat)) (path found : List (List Nat)) : List (Nat × Nat) → List (List Nat)
  | [] => found
  | (back, symmetry) :: steps =>
    match path.drop back, symmetries[symmetry]? with
    | parent :: older, some images =>
      let image := parent.map (move images)
      walk symmetries (image :: parent :: older) (image :: found) steps
    | _, _ => found

def Orbit.images (orbit : Orbit) (symmetries : List (Array Nat)) : List (List Nat) :=
  walk symmetries [orbit.word] [orbit.word] orbit.steps

theorem Orbit.image_of_mem {s : Setting} {symmetries : List (Array Nat)} (orbit : Orbit)
    (symmetric : ∀ images ∈ symmetries, s.Symmetry (move images)) :
    ∀ image ∈ orbit.images symmetries, s.Image orbit.word image := by
  have real (path found steps) (onPath : ∀ image ∈ path, s.Image orbit.word image)
      (known : ∀ image ∈ found, s.Image orbit.word image) :
      ∀ image ∈ walk symmetries path found steps, s.Image orbit.word image := by
    fun_induction walk with
    | case1 | case3 => exact known
    | case2 path found back _ _ parent older images listed dropped _ ih =>
      have kept : ∀ image ∈ parent :: older, s.Image orbit.word image :=
        fun image member => onPath image (List.mem_of_mem_drop (dropped ▸ member))
      have new := (kept parent (.head _)).step (symmetric images (List.mem_of_getElem? listed))
      exact ih (List.forall_mem_cons.2 ⟨new, kept⟩) (List.forall_mem_cons.2 ⟨new, known⟩)
  exact real _ _ _ (by simpa using .refl) (by simpa using .refl)

end Certify.Search
