<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessNormals" class="vtkMeshlessNormals"
                 label="Meshless Normals">
      <Documentation short_help="Estimates oriented normals of a point cloud.">
      Estimates the normals of a point-sampled surface: outward on each closed component, and upward
      on an open one. IsOutlier marks the points that lie on no surface. It can also move the points onto their moving least-squares surface (Patanè
      and Falcidieno, Defining, Contouring, and Visualizing Scalar Functions on Point-Sampled
      Surfaces).
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

@summary_properties@
@scan_properties@
      <IntVectorProperty name="ProjectPoints" command="SetProjectPoints" number_of_elements="1"
        default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Moves the points onto the smooth surface, which removes
        noise.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Neighbors" command="SetNeighbors" number_of_elements="1"
        default_values="0" panel_visibility="advanced"
                         panel_widget="meshless_automatic">
        <Documentation>The neighbors of each point, 3 to 1000. 0 takes more where there is more
        noise.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Meshless"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
