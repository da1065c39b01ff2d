#include "Fit/vtkMeshlessFit.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessArrayRoles.h"
#include "Adapter/vtkMeshlessModel.h"
#include "Calls/vtkMeshlessTeam.h"
#include "Fit/vtkMeshlessGeometryCache.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

#include <algorithm>
#include <cmath>

namespace
{
using Names = std::vector<std::string>;

bool Contains(const Names& names, const std::string& name)
{
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool HasFiniteTuple(vtkDoubleArray* values)
{
  const int components = values->GetNumberOfComponents();
  for (vtkIdType i = 0; i < values->GetNumberOfTuples(); ++i)
  {
    const double* tuple = values->GetPointer(i * components);
    if (std::all_of(tuple, tuple + components, [](double v) { return std::isfinite(v); }))
    {
      return true;
    }
  }
  return false;
}

// A model holds doubles. Its categories are integers again if their values are.
int TypeOf(const mf_field* model, int number)
{
  const mf_array array = mf_field_array(model, number);
  return std::all_of(array.values, array.values + mf_field_sample_count(model) * array.components,
           [](double v)
           { return !std::isfinite(v) || (v == std::trunc(v) && std::abs(v) <= VTK_INT_MAX); })
    ? VTK_INT
    : VTK_DOUBLE;
}

// The arrays of one association, on their way to a field.
struct Group
{
  const vtkMeshlessOutline& Input;
  vtkMeshlessSamples Samples; // of all ranks, for names and roles
  std::optional<vtkMeshlessPiece> Piece;
  Names Available;
  vtkMeshlessFit::Field Field;
  std::vector<vtkSmartPointer<vtkDoubleArray>> Values;
  std::vector<mf_value_kind> Kinds;

  Group(const vtkMeshlessOutline& input, int association)
    : Input(input)
    , Samples(input.Arrays, association)
    , Available(Samples.GetArrayNames())
  {
    const Names strings = this->Samples.GetStringNames();
    this->Available.insert(this->Available.end(), strings.begin(), strings.end());
  }

  const vtkMeshlessPiece& GetPiece(const vtkMeshlessCall& call)
  {
    return this->Piece ? *this->Piece
                       : this->Piece.emplace(call, this->Input, this->Samples.GetAssociation());
  }

  mf_value_kind KindOf(const std::string& name, const vtkMeshlessOptions::Kinds& kinds) const
  {
    const bool isAngle = Contains(kinds.Angles, name);
    if (isAngle && (Contains(kinds.Categories, name) || !this->Samples.Has(name)))
    {
      throw std::runtime_error("The array '" + name +
        "' cannot be both a category and an angle. Take it out of AngleArrays.");
    }
    return isAngle                                                  ? MF_VALUE_ANGLE
      : Contains(kinds.Categories, name) || this->IsId(name, kinds) ? MF_VALUE_CATEGORY
                                                                    : MF_VALUE_NUMBER;
  }

  bool IsId(const std::string& name, const vtkMeshlessOptions::Kinds& kinds) const
  {
    return kinds.IncludesIds &&
      vtkMeshlessIsId(this->Input.Arrays, this->Samples.GetAssociation(), name);
  }

  void Load(const vtkMeshlessCall& call, const vtkMeshlessOptions::Kinds& kinds,
    const Names& wanted, const Names& taken, Names& empty)
  {
    for (const std::string& name : this->Available)
    {
      const bool isNumeric = this->Samples.Has(name);
      if ((!wanted.empty() && !Contains(wanted, name)) || (!isNumeric && !kinds.IncludesIds))
      {
        continue;
      }
      vtkMeshlessFit::Array array = isNumeric
        ? vtkMeshlessFit::Describe(name, this->Samples.GetFirst(name))
        : vtkMeshlessFit::Array{ name, { "" }, -1, VTK_STRING };
      const auto values = isNumeric ? this->GetPiece(call).GetValues(name)
                                    : this->GetPiece(call).GetCodes(name, array.Strings);
      if (!(this->Input.Team ? this->Input.Team->Any(HasFiniteTuple(values))
                             : HasFiniteTuple(values)))
      {
        empty.insert(empty.end(), isNumeric || !wanted.empty(), name);
        continue;
      }
      for (const int attribute : { vtkDataSetAttributes::VECTORS, vtkDataSetAttributes::SCALARS })
      {
        array.Attribute = this->Samples.GetActiveName(attribute) == name && !this->IsId(name, kinds)
          ? attribute
          : array.Attribute;
      }
      array.Name += Contains(taken, name) ? vtkMeshlessArrayNames::FromCellsSuffix : "";
      this->Values.push_back(values);
      this->Kinds.push_back(this->KindOf(name, kinds));
      this->Field.Arrays.push_back(std::move(array));
    }
  }

  void Fit(vtkMeshlessCall& call, vtkMeshlessOptions& options, const vtkMeshlessRegion& region,
    vtkMeshlessGeometryCache& geometries, double from, double to)
  {
    std::vector<mf_array> arrays;
    for (size_t a = 0; a < this->Values.size(); ++a)
    {
      arrays.push_back({ this->Field.Arrays[a].Name.c_str(),
        this->Values[a]->GetNumberOfComponents(), this->Values[a]->GetPointer(0) });
    }
    call.SetSpan(from, (from + to) / 2);
    const vtkMeshlessPiece& piece = this->GetPiece(call);
    piece.GetTeam()
      ? options.SetWeights(piece.GetValues(options.GetWeightsName()))
      : options.Adapt(call, piece.GetSamples(),
          this->Values[(std::find(this->Kinds.begin(), this->Kinds.end(), MF_VALUE_NUMBER) -
                         this->Kinds.begin()) %
            this->Kinds.size()]);
    const mf_geometry* geometry = geometries.Get(call, piece, options, region);
    call.SetSpan((from + to) / 2, to);
    call.Make(this->Field.Handle, mf_field_fit_kinds, geometry, static_cast<int>(arrays.size()),
      arrays.data(), this->Kinds.data());
    this->Field.BlankedCount = piece.GetBlankedTotal();
  }
};

}

vtkMeshlessFit::Array vtkMeshlessFit::Describe(const std::string& name, vtkDataArray* values)
{
  Array array{ name, {}, -1, values->GetDataType() };
  for (int c = 0; c < values->GetNumberOfComponents(); ++c)
  {
    array.ComponentNames.emplace_back(
      values->GetComponentName(c) ? values->GetComponentName(c) : "");
  }
  return array;
}

vtkMeshlessFit::vtkMeshlessFit(vtkMeshlessCall& call, const vtkMeshlessOutline& input,
  const Wanted& wanted, vtkMeshlessOptions options, double from, double to,
  vtkMeshlessGeometryCache* kept)
{
  const Names& names = wanted.Names;
  this->Time.Modified();
  if (wanted.Optional && names.empty())
  {
    return;
  }
  if (!wanted.Optional && input.HasModel)
  {
    call.SetSpan(from, to);
    this->TakeModel(call, input.Input, names);
    return;
  }
  Group points(input, vtkDataObject::POINT);
  Group cells(input, vtkDataObject::CELL);
  if (points.GetPiece(call).GetTotal() == points.GetPiece(call).GetBlankedTotal())
  {
    throw std::runtime_error("The input has no visible points. Apply the filter to data that has "
                             "samples.");
  }
  const vtkMeshlessOptions::Kinds& kinds = options.GetKinds();
  vtkMeshlessSamples::CheckNames(input.Arrays, names, options.GetWeightsName(), kinds.IncludesIds);
  for (const Names& named : { kinds.Categories, kinds.Angles })
  {
    vtkMeshlessSamples::CheckNames(input.Arrays, named, "", true);
  }
  Names empty;
  if (wanted.Association != vtkDataObject::CELL)
  {
    points.Load(call, kinds, names, {}, empty);
  }
  if (wanted.Association != vtkDataObject::POINT)
  {
    cells.Load(call, kinds, names, wanted.Association < 0 ? points.Available : Names(), empty);
  }
  const auto total = static_cast<double>(points.Values.size() + cells.Values.size());
  for (const std::string& name : wanted.Optional ? Names() : empty)
  {
    const std::string problem = "The array '" + name + "' has no finite value";
    if (total == 0 || !names.empty())
    {
      throw std::runtime_error(problem + ". Choose another array.");
    }
    call.Warn(problem + ", and is left out.");
  }
  vtkMeshlessGeometryCache fresh;
  double done = from;
  for (Group* group : { &points, &cells })
  {
    const double share = (to - from) * static_cast<double>(group->Values.size()) / total;
    if (!group->Values.empty())
    {
      group->Fit(call, options, wanted.Region, kept ? *kept : fresh, done, done + share);
      this->Fields.push_back(std::move(group->Field));
    }
    done += share;
  }
}

void vtkMeshlessFit::TakeModel(vtkMeshlessCall& call, vtkDataObject* input, const Names& names)
{
  Field& field = this->Fields.emplace_back();
  field.Handle = vtkMeshlessModel::Unpack(call, input);
  const mf_field* whole = field.Handle.get();
  Names known;
  std::vector<int> chosen;
  for (int a = 0; a < mf_field_array_count(whole); ++a)
  {
    known.push_back(vtkMeshlessModel::NameOf(whole, a));
    if (names.empty() || Contains(names, known.back()))
    {
      field.Arrays.push_back({ known.back(), Names(mf_field_array(whole, a).components),
        chosen.empty() ? vtkDataSetAttributes::SCALARS : -1, TypeOf(whole, a) });
      chosen.push_back(a);
    }
  }
  for (const std::string& name : names)
  {
    if (!Contains(known, name))
    {
      throw std::runtime_error("The model has no array '" + name +
        "'. Choose one that was fitted, such as '" + known.front() + "'.");
    }
  }
  if (chosen.size() < known.size() || mf_field_dimension(whole) < 3)
  {
    call.Make(
      field.Handle, mf_field_extract, whole, static_cast<int>(chosen.size()), chosen.data());
  }
}

const mf_uncertainty* vtkMeshlessFit::Field::GetUncertainty(
  const vtkMeshlessCall& call, int array) const
{
  auto& kept =
    this->Uncertainties.try_emplace(array, nullptr, mf_uncertainty_destroy).first->second;
  if (!kept)
  {
    call.Make(kept, mf_uncertainty_create, this->Handle.get(), array);
  }
  return kept.get();
}

size_t vtkMeshlessFit::CountArrays() const
{
  size_t count = 0;
  for (const Field& field : this->Fields)
  {
    count += field.Arrays.size();
  }
  return count;
}
