# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - statefulset.yaml
  - service.yaml
  - disruption-budget.yaml
images:
  - name: slabwatch
    newName: slabwatch # Where you pushed the image.
    newTag: 0.2.0
# The map's name follows its content, so a change of settings restarts the pods.
configMapGenerator:
  - name: slabwatch
    files: [slabwatch.yaml]
