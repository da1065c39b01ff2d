<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <RepresentationProxy name="MeshlessValidSurface" class="vtkMeshlessValidRepresentation"
                         base_proxygroup="representations" base_proxyname="SurfaceRepresentation"
                         processes="client|renderserver|dataserver">
      <IntVectorProperty name="ValidSlice" command="SetSliceAxis" number_of_elements="1"
                         default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="None"/>
          <Entry value="0" text="X"/>
          <Entry value="1" text="Y"/>
          <Entry value="2" text="Z"/>
        </EnumerationDomain>
        <Documentation>Shows only one layer of cells, across this axis.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ValidSlicePosition" command="SetSlicePosition"
                            number_of_elements="1" default_values="0.5">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>The place of that layer.</Documentation>
      </DoubleVectorProperty>
    </RepresentationProxy>

    <!-- ParaView's displays of an image, and one more. -->
    <PVRepresentationProxy name="MeshlessImageRepresentation" class="vtkPVCompositeRepresentation"
                           base_proxygroup="representations" base_proxyname="UniformGridRepresentation"
                           processes="client|renderserver|dataserver">
      <RepresentationType subproxy="MeshlessValidSurface" text="Valid Surface" subtype="Surface"/>
      <SubProxy>
        <Proxy name="MeshlessValidSurface" proxygroup="representations" proxyname="MeshlessValidSurface"/>
        <ShareProperties subproxy="SurfaceRepresentation">
          <Exception name="Input"/>
          <Exception name="Visibility"/>
          <Exception name="Representation"/>
        </ShareProperties>
        <ExposedProperties>
          <PropertyGroup label="Valid Surface">
            <Property name="ValidSlice"/>
            <Property name="ValidSlicePosition"/>
            <Hints>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                       property="Representation" value="Valid Surface"/>
            </Hints>
          </PropertyGroup>
        </ExposedProperties>
      </SubProxy>
    </PVRepresentationProxy>

    <!-- ParaView's Points, with other defaults. -->
    <RepresentationProxy name="MeshlessSpheres" class="vtkGeometryRepresentationWithFaces"
                         base_proxygroup="representations" base_proxyname="SurfaceRepresentation"
                         processes="client|renderserver|dataserver">
      <DoubleVectorProperty name="PointSize" label="Sphere Size" command="SetPointSize" override="1"
                            number_of_elements="1" default_values="14">
        <DoubleRangeDomain name="range" min="1" max="64"/>
        <Documentation>The diameter of the spheres, in pixels.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="RenderPointsAsSpheres" command="SetRenderPointsAsSpheres" override="1"
                         number_of_elements="1" default_values="1"/>
    </RepresentationProxy>

    <PVRepresentationProxy name="MeshlessPointsRepresentation" class="vtkPVCompositeRepresentation"
                           base_proxygroup="representations" base_proxyname="GeometryRepresentation"
                           processes="client|renderserver|dataserver">
      <RepresentationType subproxy="MeshlessSpheres" text="Spheres" subtype="Points"/>
      <SubProxy>
        <Proxy name="MeshlessSpheres" proxygroup="representations" proxyname="MeshlessSpheres"/>
        <ShareProperties subproxy="SurfaceRepresentation">
          <Exception name="Input"/>
          <Exception name="Visibility"/>
          <Exception name="Representation"/>
          <Exception name="PointSize"/>
          <Exception name="RenderPointsAsSpheres"/>
        </ShareProperties>
        <ExposedProperties>
          <PropertyGroup label="Spheres">
            <Property name="PointSize" exposed_name="SphereSize"/>
            <Hints>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                       property="Representation" value="Spheres"/>
            </Hints>
          </PropertyGroup>
        </ExposedProperties>
      </SubProxy>
    </PVRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
